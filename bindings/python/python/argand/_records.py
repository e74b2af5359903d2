"""Makes the engine's records into results."""

from decimal import Decimal
from typing import Any, TypeAlias

from ._declared import Declared, occurring
from ._expr import Condition, Expr, Undefined, extended, value_of
from ._native import Node
from ._nodes import UNDEFINED, fraction
from ._results import (
    Answer,
    Approach,
    Counterexample,
    Explanation,
    Extremum,
    Place,
    Reply,
    Root,
    Solution,
    Solutions,
    Step,
    Verdict,
)
from ._rounding import to_decimal

Record: TypeAlias = dict[str, Any]


def _decimal(text: str | None) -> Decimal | None:
    return None if text is None else to_decimal(text)


class Reader:
    """Gives each expression in a result the origins of its variables."""

    def __init__(self, declared: Declared) -> None:
        self.declared = declared

    def value(self, node: Node) -> Expr:
        return value_of(node, occurring(self.declared, node))

    def condition(self, node: Node | None) -> Condition | None:
        return node and Condition._of(node, occurring(self.declared, node))

    def point(self, pairs: list[tuple[str, Node]]) -> dict[str, Expr]:
        return {name: self.value(node) for name, node in pairs}

    def undefined(self, record: Record) -> Undefined:
        result = Undefined._of(UNDEFINED, self.declared)
        result._record = record
        return result

    def expr(self, record: Record) -> Expr:
        if record["kind"] == "undefined":
            return self.undefined(record)
        result = self.value(record["node"])
        result._record = {key: record.get(key) for key in ("cut_short", "trusted")}
        return result

    def verdict(self, record: Record) -> Verdict:
        example = record.get("counterexample")
        if example:
            sides = example["sides"] and tuple(map(self.value, example["sides"]))
            example = Counterexample(self.point(example["point"]), sides, example["discrepancy"])
        return Verdict(record["text"], record.get("truth"), example, record.get("reason"))

    def explanation(self, record: Record) -> Explanation:
        def step(it: Record) -> Step:
            before, after = self.value(it["before"]), self.value(it["after"])
            return Step(it["rule"], before, after, self.condition(it["condition"]))

        steps = tuple(map(step, record["steps"]))
        return Explanation(record["text"], steps, self.value(record["node"]))

    def place(self, record: Record) -> Place:
        approach = record["approach"]
        if approach:
            variable, limit, side = approach
            approach = Approach(variable, extended(limit, {}), side)
        return Place(self.point(record["point"]), approach, record["is_exact"])

    def extremum(self, record: Record) -> Extremum:
        exact, place = record.get("exact"), record.get("place")
        value, lower, upper = (_decimal(record.get(it)) for it in ("digits", "lower", "upper"))
        exact, place = exact and self.value(exact), place and self.place(place)
        return Extremum(record["text"], record["outcome"], value, exact, place, lower, upper)

    def solution(self, record: Record) -> Solution:
        def root(it: Record) -> Root:
            between: Any = tuple(map(fraction, it["between"]))
            return Root(it["name"], self.value(it["function"]), between)

        rows = record["values"]
        return Solution(
            {name: self.value(bare) for name, bare, _, _ in rows},
            {name: to_decimal(digits) for name, _, _, digits in rows if digits},
            tuple(record["integers"]),
            self.condition(record["condition"]),
            tuple(map(root, record["roots"])),
            {name: self.value(guarded) for name, _, guarded, _ in rows},
            self.declared,
        )

    def solutions(self, record: Record) -> Solutions:
        return Solutions(record["text"], tuple(map(self.solution, record["solutions"])))

    def answer(self, record: Record) -> Answer:
        text: str = record["text"]
        match record["kind"]:
            case "nothing":
                return None
            case "exact" | "undefined":
                return self.expr(record)
            case "digits":
                try:
                    return to_decimal(text)
                except OverflowError:
                    return text
            case "condition":
                return self.condition(record["node"])
            case "verdict":
                return self.verdict(record)
            case "steps":
                return self.explanation(record)
            case "extremum":
                return self.extremum(record)
            case "solutions":
                return self.solutions(record)
            case "vector":
                return tuple(map(self.value, record["nodes"]))
            case "infinite":
                return float(text)
        return text

    def reply(self, record: Record) -> Reply:
        answer, exact = record["answer"], record["exact"]
        remarks = {key: record[key] for key in ("cut_short", "trusted")}
        return Reply(
            answer["text"],
            answer["kind"],
            self.answer(answer | remarks),
            exact and self.value(exact),
            record["number"],
            tuple(record["notes"]),
            record["translation"],
            record["cut_short"],
            tuple(record["trusted"]),
        )
