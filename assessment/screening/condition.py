"""A register's condition on one scale, and its course over the years."""

import pandas as pd

from assessment.inputs.register_facts import COMPONENT_NAMES

POOR = 4
FALL_YEARS = 10
_GRADES = {
    "good": 7, "g": 7, "fair": 5, "poor": 4, "p": 4, "serious": 3, "critical": 2,
    "very poor": 3, "bad": 4, "very bad": 3, "deficient": 4, "structurally deficient": 4, "severe": 3,
    "imminent failure": 1, "failed": 0, "satisfactory": 6, "very good": 8, "excellent": 9,
    "a": 8, "b": 7, "c": 5, "d": 4, "e": 2, "우수": 8, "양호": 7, "보통": 5, "미흡": 4, "불량": 2,
}  # fmt: skip
"""Where each grade stands on the NBI's scale. A bare F is fair in one register and failed in another."""


def lowest_component(rows: pd.DataFrame) -> pd.Series:
    return rows[COMPONENT_NAMES].astype(float).min(axis=1)


def graded(rows: pd.DataFrame) -> pd.Series:
    grades = rows["condition_grade"]
    known = {grade: _GRADES.get(grade.casefold().removesuffix("등급").strip()) for grade in grades.unique()}
    return grades.map(known).astype(float)


def condition_of(rows: pd.DataFrame) -> pd.Series:
    """Gives the worst that a record says, from 0 to 9, or NaN if it says nothing on a known scale."""
    lowest, grade = lowest_component(rows), graded(rows)
    # "Good" covers 7 to 9, so beside the ratings themselves a grade counts only where it is poor.
    grade = grade.where(lowest.isna() | (grade <= POOR))
    flagged = pd.Series(float(POOR), rows.index).where(rows["rated_poor"] == "yes")
    return pd.concat([lowest, grade, flagged], axis=1).min(axis=1)


def record_date(rows: pd.DataFrame) -> pd.Series:
    return rows["last_inspected"].fillna(rows["edition_date"])


def condition_falls(editions: pd.DataFrame) -> pd.Series:
    """Gives, by `structure`, how far the lowest rating fell in the ten years to its latest record."""
    rated = editions.assign(rating=lowest_component(editions), date=record_date(editions))
    rated = rated.dropna(subset=["rating", "date"]).sort_values(["date", "edition_date"], na_position="first")
    latest = rated.groupby("structure")["date"].transform("max")
    recent = rated[rated["date"] >= latest - pd.DateOffset(years=FALL_YEARS)].groupby("structure")["rating"]
    return recent.max() - recent.last()
