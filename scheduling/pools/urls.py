"""The routes for pools, allocations and loans."""

from django.urls import include, path

from scheduling.pools.views import allocations, pools

one_pool = [
    path("", pools.pool_detail, name="pool_detail"),
    path("edit/", pools.pool_edit, name="pool_edit"),
    path("delete/", pools.pool_delete, name="pool_delete"),
    path("units/add/", pools.pool_member_add, name="pool_member_add"),
    path("units/<int:member_id>/", pools.pool_member_edit, name="pool_member_edit"),
    path("units/<int:member_id>/remove/", pools.pool_member_remove, name="pool_member_remove"),
    path("scenarios/<int:scenario_id>/delete/", pools.pool_scenario_delete, name="pool_scenario_delete"),
]
one_allocation = [
    path("", allocations.allocation_detail, name="allocation_detail"),
    path("progress/", allocations.allocation_progress, name="allocation_progress"),
    path("cancel/", allocations.allocation_cancel, name="allocation_cancel"),
    path("resume/", allocations.allocation_resume, name="allocation_resume"),
    path("delete/", allocations.allocation_delete, name="allocation_delete"),
    path("rosters/<slug:method>/<int:place>/", allocations.allocation_roster, name="allocation_roster"),
    path("allocation.xlsx", allocations.allocation_excel, name="allocation_excel"),
    path("loans/", allocations.allocation_loans, name="allocation_loans"),
    path("loans/accept/", allocations.allocation_accept, name="allocation_accept"),
    path("loans/withdraw/", allocations.allocation_withdraw, name="allocation_withdraw"),
]
urlpatterns = [
    path("pools/", pools.allocation_list, name="allocation_list"),
    path("pools/new/", pools.pool_create, name="pool_create"),
    path("pools/<int:pool_id>/", include(one_pool)),
    path("allocations/<int:allocation_id>/", include(one_allocation)),
]
