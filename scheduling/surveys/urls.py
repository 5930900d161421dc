"""The routes for running and answering surveys."""

from django.urls import include, path

from scheduling.surveys.views import questionnaire, surveys

one_unit = [
    path("surveys/", surveys.survey_list, name="survey_list"),
    path("surveys/new/", surveys.survey_create, name="survey_create"),
]
one_survey = [
    path("", surveys.survey_detail, name="survey_detail"),
    path("codes/", surveys.survey_codes, name="survey_codes"),
    path("email/", surveys.survey_email, name="survey_email"),
    path("newcomers/", surveys.survey_ask_newcomers, name="survey_ask_newcomers"),
    path("links/<int:respondent_id>/renew/", surveys.survey_renew_link, name="survey_renew_link"),
    path("closing/", surveys.survey_closing, name="survey_closing"),
    path("close/", surveys.survey_close, name="survey_close"),
    path("arithmetic/", surveys.survey_arithmetic, name="survey_arithmetic"),
    path("apply/", surveys.survey_apply, name="survey_apply"),
    path("delete/", surveys.survey_delete, name="survey_delete"),
    path("excel/", surveys.survey_excel, name="survey_excel"),
]
urlpatterns = [
    path("t/survey/<slug:token>/", questionnaire.questionnaire, name="questionnaire"),
    path("t/survey/<slug:token>/<int:number>/", questionnaire.question, name="question"),
    path("units/<int:unit_id>/", include(one_unit)),
    path("units/<int:unit_id>/surveys/<int:survey_id>/", include(one_survey)),
]
