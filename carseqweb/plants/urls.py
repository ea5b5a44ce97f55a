from django.urls import path

from carseqweb.plants import views

app_name = "plants"

urlpatterns = [
    path("", views.plant_list, name="list"),
    path("<int:pk>/", views.plant_page, name="plant"),
]
