def found(reading):
    return {reading.label(day): value for day, value in zip(reading.days, reading.values, strict=True)}
