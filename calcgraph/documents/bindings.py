"""What a pack is given: the `with` of a use, and a pack's own `examples`."""

from __future__ import annotations

from calcgraph.documents import keys
from calcgraph.documents.description import read_description
from calcgraph.documents.inputs import given_value, read_axis
from calcgraph.documents.model import Binding, ExampleSpec
from calcgraph.documents.reading import Fields, Reading, is_empty
from calcgraph.documents.values import Data, Mapping, Scalar


def read_bindings(fields: Fields) -> dict[str, Binding]:
    reading = fields.reading
    return {name.text: binding for name, data in fields.named("with") if (binding := _binding(name, data, reading))}


def read_example(number: Scalar, data: Data, reading: Reading) -> ExampleSpec | None:
    """`number` counts from 1, and titles an example that has no title."""
    fields = reading.fields(data, keys.EXAMPLE, data.position)
    title, source = fields.text("title") or f"Example {number.text}", fields.text("source")
    axes = {
        name.text: read_axis(name, axis, reading) for name, axis in fields.named("axes") if reading.check_name(name)
    }
    bindings, expect = read_bindings(fields), fields.mapping("expect")
    if "expect" in fields and (is_empty(fields.entries["expect"]) or (expect and not expect.entries)):
        fields.refuse("expect", "this example expects nothing", "give a figure, as in expect: {D: 9.8 m}")
    return ExampleSpec(title, data.position, axes, bindings, expect, source) if expect else None


def _binding(name: Scalar, data: Data, reading: Reading) -> Binding | None:
    if isinstance(data, Scalar):
        return Binding(name, data) if reading.scalar(data, name.text) else None
    if not isinstance(data, Mapping) or "value" not in data.entries or data.entries.keys() - keys.BINDING.by_name:
        return Binding(name, data)
    fields = reading.fields(data, keys.BINDING, name.position)
    value, about = given_value(fields, "value"), read_description(fields)
    return Binding(name, value, about, fields.axes("over"), fields.flag("rounded"), fields.unit()) if value else None
