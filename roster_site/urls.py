"""The site's root URL configuration."""

from django.urls import include, path

urlpatterns = [path("", include("scheduling.urls"))]
