"""The routes of sign off."""

from django.urls import URLPattern

urlpatterns: list[URLPattern] = []
