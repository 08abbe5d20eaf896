"""This winter in Germany: influenza, RSV and respiratory illness, over earlier seasons. It is a part of Track."""
