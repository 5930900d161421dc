from django.urls import path

from scheduling.jobs import views as operations

urlpatterns = [
    path("healthz", operations.healthz, name="healthz"),
    path("workers/", operations.worker_list, name="worker_list"),
    path("workers/jobs/<int:job_id>/cancel/", operations.job_cancel, name="job_cancel"),
]
