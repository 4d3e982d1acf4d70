// Bundles the pages.
