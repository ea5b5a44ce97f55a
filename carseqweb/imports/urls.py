from django.urls import path

from carseqweb.imports import views

app_name = "imports"

urlpatterns = [
    path("instances/new/", views.editor, name="new"),
    path("instances/<int:pk>/edit/", views.editor, name="edit"),
    path("instances/<int:pk>/rules/", views.rules_page, name="rules"),
]
