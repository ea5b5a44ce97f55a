from django.urls import path

from carseqweb.pages import catalogue, lists, teaching, watching

app_name = "pages"

urlpatterns = [
    path("", catalogue.home, name="home"),
    path("instances/", lists.instance_list, name="instances"),
    path("instances/<int:pk>/", catalogue.instance_page, name="instance"),
    path("instances/<int:pk>/play/", teaching.play, name="play"),
    path("runs/", lists.run_list, name="runs"),
    path("runs/<int:pk>/", watching.run_page, name="run"),
    path("runs/<int:pk>/replay.html", watching.saved_run, name="saved-run"),
    path("races/<int:pk>/", watching.race_page, name="race"),
    path("compare/", watching.compare, name="compare"),
    path("watch/<str:share>/", watching.watch, name="watch"),
    path("lesson/", teaching.lesson, name="lesson"),
    path("lesson/<int:number>/", teaching.lesson, name="lesson-step"),
    path("play/", teaching.play_level, name="game"),
    path("play/<int:number>/", teaching.play_level, name="level"),
    path("classes/", teaching.classes, name="classes"),
]
