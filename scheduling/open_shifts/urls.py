"""The routes of open shifts."""

from django.urls import URLPattern

urlpatterns: list[URLPattern] = []
