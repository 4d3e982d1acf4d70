"""Prints what the `ipog` package offers and demands, as the JSON of `TermsByName` in terms.ts."""

from __future__ import annotations

import dataclasses
import enum
import inspect
import json
from typing import Any, Callable, get_args, get_type_hints

import ipog

Terms = dict[str, list[str]]


def terms_of_call(function: Callable[..., Any]) -> Terms:
    offers, demands = [], []
    if inspect.iscoroutinefunction(function):
        offers.append("await")
    for position, parameter in enumerate(inspect.signature(function).parameters.values()):
        if parameter.kind in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD):
            offers.append(f"any {parameter.kind.description} arguments")
            continue
        if parameter.kind != parameter.POSITIONAL_ONLY:
            offers.append(f"keyword {parameter.name}")
        if parameter.kind != parameter.KEYWORD_ONLY:
            offers.append(f"{parameter.name} at position {position}")
        if parameter.default is parameter.empty:
            demands.append(parameter.name)
    return {"offers": offers, "demands": demands}


def models_within(hint: Any) -> set[type]:
    if dataclasses.is_dataclass(hint):
        return {hint}.union(*map(models_within, get_type_hints(hint).values()))
    return set().union(*map(models_within, get_args(hint)))


def terms_of_package() -> dict[str, Terms]:
    exports = {name: value for name, value in vars(ipog).items() if name[0] != "_" and not inspect.ismodule(value)}
    # Programs construct the models of requests, and only read the others.
    requests = set().union(*(models_within(value) for name, value in exports.items() if name.endswith("Request")))
    terms = {"ipog": {"offers": sorted(exports), "demands": []}}
    for name, value in exports.items():
        if not inspect.isclass(value):
            continue
        if issubclass(value, enum.Enum):
            terms[name] = {"offers": [f"{member.name} = {member.value}" for member in value], "demands": []}
        elif value in requests:
            terms[name] = terms_of_call(value)
        elif dataclasses.is_dataclass(value):
            terms[name] = {"offers": [field.name for field in dataclasses.fields(value)], "demands": []}
        else:
            for method, function in inspect.getmembers(value, inspect.isfunction):
                if method[0] != "_" or method.endswith("__"):
                    terms[f"{name}.{method}"] = terms_of_call(function)
    terms["IpogError"] = {"offers": sorted(vars(ipog.IpogError({"detail": ""}))), "demands": []}
    return terms


print(json.dumps(terms_of_package()))
