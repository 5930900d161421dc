"""The routes of payroll."""

from django.urls import URLPattern

urlpatterns: list[URLPattern] = []
