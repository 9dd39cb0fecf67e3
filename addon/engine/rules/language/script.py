"""Runs the statements of a rule file, which leaves a problem ready for the search."""

import re
from collections.abc import Callable, Mapping
from functools import cache
from typing import Any

from ...collector import paused_collector
from ...errors import CuesmithError, LimitError, TextError
from ...files import ASSETS
from ...score.model import Motif
from ...suggest import did_you_mean
from ...syntax.source import Source
from ...text import parse_number, plain_text, read_text
from ..problem import Problem
from ..values import lists
from ..values.effort import limited_effort
from ..values.operations import operate
from ..values.unknown import as_number
from .functions import FUNCTIONS, call_function
from .interpreter import Definition, Interpreter
from .parser import Statement, parse_rules, parse_value

LIBRARY_PATH = ASSETS / "rules" / "library.rules"


@cache
def library() -> dict[str, Definition]:
    """The functions that every rule file can call without defining them."""
    statements = parse_rules(Source(read_text(LIBRARY_PATH), LIBRARY_PATH.name))
    return {
        statement.name: Definition(statement.parameters, statement.value, True)
        for statement in statements
        if statement.keyword == "define"
    }


def _no_motif(name: str) -> Motif:
    raise CuesmithError(f"There is no motif '{name}'.")


def new_interpreter(source: Source, motif_named: Callable[[str], Motif] = _no_motif) -> Interpreter:
    interpreter = Interpreter(source, motif_named)
    interpreter.library = library()
    return interpreter


def function_names() -> list[str]:
    return [*FUNCTIONS, *library()]


def python_function(name: str) -> Callable[..., Any]:
    """A function of the language, built in or from the library, for rules written in Python."""
    if name in FUNCTIONS:
        return lambda *arguments, **options: call_function(name, list(arguments), options)
    definition = library()[name]
    return lambda *arguments, **options: new_interpreter(Source("")).run(
        name, definition, list(arguments), options
    )


def _setting(name: str, default: Any, value: Any) -> Any:
    """A caller's value for a setting. Text is read as an expression, unless the setting is text."""
    if isinstance(value, float):
        return as_number(value)
    if isinstance(value, list | tuple | range) and not isinstance(value, Motif):
        return [_setting(name, "", member) for member in value]
    if not isinstance(value, str):
        return value
    if isinstance(default, str):
        # Windows shells keep single quotes, and people copy the quotes of the setting's own line.
        is_quoted = re.fullmatch(r""""[^"]*"|'[^']*'""", plain_text(value).strip())
        return value.strip()[1:-1] if is_quoted else value
    text = plain_text(value).strip()
    if isinstance(default, list) and not text.startswith("["):
        text = f"[{text if ',' in text or '..' in text else ', '.join(text.split())}]"
    elif not isinstance(default, list) and text.replace(",", "", 1).lstrip("-").isdigit() and "," in text:
        return as_number(parse_number(text))
    source = Source(text, name)
    try:
        return new_interpreter(source).evaluate(parse_value(source), {})
    except TextError as error:
        raise CuesmithError(f"The setting '{name}' cannot be '{text[:40]}'. {error.reason}") from None


def _demand(problem: Problem, statement: Statement, interpreter: Interpreter) -> None:
    value = interpreter.evaluate(statement.value, {})
    weight = 1 if statement.weight is None else interpreter.evaluate(statement.weight, {})
    if statement.keyword == "rule":
        problem.rule(statement.name, value)
    elif statement.keyword == "wish":
        problem.wish(statement.name, value, weight=weight)
    else:
        numbers = value if statement.keyword == "minimise" else operate("-", 0, lists.total(value))
        problem.minimise(statement.name, numbers, weight=weight)


def _check_settings(statements: list[Statement], settings: Mapping[str, Any]) -> None:
    known = [statement.name for statement in statements if statement.keyword == "setting"]
    for name in settings:
        if name not in known:
            listed = f" There are: {', '.join(known)}." if known else " These rules have none."
            raise CuesmithError(f"There is no setting '{name}'.{did_you_mean(name, known) or listed}")


@limited_effort()
@paused_collector()
def build_problem(
    text: str,
    *,
    name: str = "Rules",
    settings: Mapping[str, Any] | None = None,
    motif_named: Callable[[str], Motif] = _no_motif,
) -> Problem:
    """The problem that a text in the rule language describes. `name` stands in its error messages."""
    source, settings = Source(text, name), settings or {}
    statements = parse_rules(source)
    _check_settings(statements, settings)
    interpreter = new_interpreter(source, motif_named)
    problem = None
    for statement in statements:
        keyword = statement.keyword
        try:
            if keyword == "define":
                interpreter.definitions[statement.name] = Definition(
                    statement.parameters, statement.value, False
                )
            elif keyword in ("let", "setting"):
                value = interpreter.evaluate(statement.value, {})
                if keyword == "setting" and statement.name in settings:
                    value = _setting(statement.name, value, settings[statement.name])
                interpreter.names[statement.name] = value
            elif keyword == "score":
                if problem is not None:
                    raise CuesmithError(
                        "There is a score already. Join its parts with together() or sequence()."
                    )
                problem = Problem(interpreter.evaluate(statement.value, {}), name=name)
                interpreter.names["music"] = problem.score
            elif keyword not in ("about", "version"):
                if problem is None:
                    raise CuesmithError("The score must come before its rules, as in: score line(8, C4..C5).")
                _demand(problem, statement, interpreter)
        except RecursionError:
            raise interpreter.located(LimitError("This is nested too deeply."), statement) from None
        except CuesmithError as error:
            raise interpreter.located(error, statement) from None
    if problem is None:
        raise CuesmithError(f"{name} has no score. Add a line such as: score line(8, C4..C5)")
    return problem
