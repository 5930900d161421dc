"""The routes of self scheduling."""

from django.urls import URLPattern

urlpatterns: list[URLPattern] = []
