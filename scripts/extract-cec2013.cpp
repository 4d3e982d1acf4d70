// Prints pagmo's CEC2013 problem of one dimension as a Boost text archive, for extract-cec2013.ts.
#include <boost/archive/text_oarchive.hpp>
#include <iostream>
#include <pagmo/problem.hpp>
#include <pagmo/problems/cec2013.hpp>

int main(int, char** arguments) {
  const pagmo::problem problem{pagmo::cec2013(1, std::stoi(arguments[1]))};
  boost::archive::text_oarchive archive(std::cout);
  archive << problem;
}
