"""A deck of slides as one HTML page that needs no other file and no network."""

from dataclasses import asdict
from html import escape
from string import Template

from flexgrid_gui.drawing.steps.slides import Deck
from flexgrid_gui.drawing.svg import to_svg
from flexgrid_gui.drawing.text import one_line
from flexgrid_gui.files.bundled import bundled_folder


def to_html(deck: Deck) -> bytes:
    # Only one slide at a time leaves its template, so the ids inside them cannot collide.
    slides = [
        f'<template data-sentence="{escape(one_line(sentence))}">'
        f"{to_svg(picture).decode().partition('?>')[2]}</template>"
        for sentence, picture in deck.slides()
    ]
    page = Template((bundled_folder("resources") / "steps.html").read_text(encoding="utf-8"))
    title = escape(one_line(deck.title))
    fields = {"title": title, "slides": "\n".join(slides), "last": len(slides) - 1}
    return page.substitute(asdict(deck.look.theme) | fields).encode()
