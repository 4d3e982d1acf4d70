// pagmo's CEC2013 functions, timed. Usage: pagmo DIMENSION FUNCTION < points (float64)
// Prints the CPU nanoseconds for one point, and the first point's value.
#include <cstdio>
#include <ctime>
#include <pagmo/problems/cec2013.hpp>
#include <string>
#include <vector>

static double cpu_nanoseconds() {
  timespec now;
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return 1e9 * now.tv_sec + now.tv_nsec;
}

int main(int, char** arguments) {
  const unsigned dimension = std::stoi(arguments[1]);
  const pagmo::cec2013 problem(std::stoi(arguments[2]), dimension);
  std::vector<pagmo::vector_double> points;
  for (pagmo::vector_double x(dimension); std::fread(x.data(), sizeof(double), dimension, stdin) == dimension;) {
    points.push_back(x);
  }
  const double first = problem.fitness(points[0])[0];
  const double start = cpu_nanoseconds();
  double evaluations = 0;
  for (; cpu_nanoseconds() - start < 1e7; evaluations += points.size()) {
    for (const auto& x : points) problem.fitness(x);
  }
  std::printf("%.17g %.17g\n", (cpu_nanoseconds() - start) / evaluations, first);
}
