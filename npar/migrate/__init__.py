"""The way from SPSS: `npar check` and `npar convert`."""
