"""The report in Word's format, made from the same chapters and blocks as the PDF.

``content`` turns the blocks into paragraphs, pictures and tables. ``pages`` works out where the
pages will break. ``file`` puts them in a document, with the help of ``markup`` and ``styles``.
"""
