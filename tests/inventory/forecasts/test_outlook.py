import datetime

from inventory.forecasts.outlook import expected_below_code
from inventory.models.forecasts import ForecastSum


def test_before_any_forecast_every_member_is_counted_as_not_forecast(portfolio):
    outlook = expected_below_code(portfolio)
    assert (outlook.years, outlook.forecast, outlook.not_forecast, outlook.as_of) == ([], 0, 40, None)


def test_forecasts_of_different_years_are_summed_by_calendar_year(portfolio):
    year = portfolio.today().year
    ForecastSum.objects.update_or_create(
        organisation=portfolio,
        structure=None,
        defaults={
            "onsets": {year - 1: 10_000, year: 2_500, year + 2: 5_000},
            "dates": {f"{year - 1}-12-30": 1, f"{year}-01-01": 2},
        },
    )
    outlook = expected_below_code(portfolio)
    assert outlook.expected[:4] == [1.25, 1.25, 1.75, 1.75]
    assert (outlook.years[0], outlook.years[-1]) == (year, year + 49)
    assert (outlook.forecast, outlook.not_forecast) == (3, 37)
    assert outlook.as_of == datetime.date(year - 1, 12, 30)
