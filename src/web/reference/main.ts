/** Set by swagger-ui-bundle.js, which the page loads first. */
declare const SwaggerUIBundle: (options: object) => void;

const dark = matchMedia("(prefers-color-scheme: dark)");
const followScheme = (): boolean => document.documentElement.classList.toggle("dark-mode", dark.matches);
dark.addEventListener("change", followScheme);
followScheme();

SwaggerUIBundle({
  url: "/openapi.json",
  dom_id: "#reference",
  deepLinking: true,
  displayRequestDuration: true,
  // Otherwise the page sends the document's address to an outside validator.
  validatorUrl: null,
});
