"""The routes for the health check and the workers' page."""

from django.urls import path

from scheduling.jobs import views

urlpatterns = [
    path("healthz", views.healthz, name="healthz"),
    path("workers/", views.worker_list, name="worker_list"),
    path("workers/jobs/<int:job_id>/cancel/", views.job_cancel, name="job_cancel"),
]
