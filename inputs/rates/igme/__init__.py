"""The files of the UN Inter-agency Group for Child Mortality Estimation (IGME), as downloaded."""
