from django.urls import path

from carseqweb.experiments import views

app_name = "experiments"

urlpatterns = [
    path("", views.experiment_list, name="list"),
    path("new/", views.new_experiment, name="new"),
    path("<int:pk>/", views.experiment_page, name="experiment"),
]
