"""The HTML pages. These views only read; the pages' scripts make changes through the REST API."""
