"""The routes of leave balances."""

from django.urls import URLPattern

urlpatterns: list[URLPattern] = []
