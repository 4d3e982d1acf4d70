telemetry: off
apis:
  ipog:
    root: openapi/openapi.json
extends:
  - recommended-strict
