from railload.findings.names import label_of, name_and_unit, span_text, value_text

__all__ = ["label_of", "name_and_unit", "span_text", "value_text"]
