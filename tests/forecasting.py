from fracepi.inference.forecast.method import Forecaster


def forecasts(history, origins):
    """Quantiles by origin, horizon and level."""
    return Forecaster(history, origins[-1]).run().quantiles[[history.origins.index(origin) for origin in origins]]
