"""A scenario's comparison, with the words and the chart that fit it: tracked scenarios have their own."""

from dataclasses import dataclass

from fracepi.base.progress import Progress, silent
from fracepi.charts.plans import Picture, picture_of_answer, picture_of_comparison
from fracepi.policy import report as of_models
from fracepi.policy.compare import compare
from fracepi.policy.edits import with_usual_plans
from fracepi.policy.tracked import report as of_tracking
from fracepi.reports.tables import Cell, answer_rows, outcome_rows
from fracepi.scenario.scenario import Scenario
from fracepi.text.rendering import Template

_OF_MODELS, _OF_TRACKING = Template("reports/policy.html"), Template("reports/answer.html")


@dataclass(frozen=True)
class Told:
    report: of_models.Report | of_tracking.Report

    @property
    def scenario(self) -> Scenario:
        return self.report.scenario

    def html(self, macro: str, *more: object) -> str:
        """Both kinds have `headline`, `lead`, `finding`, `cautions` and `table`."""
        return (_OF_TRACKING if self.scenario.tracking else _OF_MODELS)(macro, self.report, *more)

    @property
    def picture(self) -> Picture:
        if isinstance(self.report, of_tracking.Report):
            return picture_of_answer(self.report)
        return picture_of_comparison(self.report.compared)

    @property
    def rows(self) -> list[list[Cell]]:
        if isinstance(self.report, of_tracking.Report):
            return answer_rows(self.report)
        return outcome_rows(self.report.compared)


def tell(scenario: Scenario, with_uncertainty: bool = True, progress: Progress = silent) -> Told:
    if scenario.tracking:
        return Told(of_tracking.report_of(with_usual_plans(scenario), with_uncertainty, progress))
    return Told(of_models.report_of(compare(scenario, with_uncertainty, progress)))
