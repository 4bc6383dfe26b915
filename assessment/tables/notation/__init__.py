"""Values as drawings write them, such as 4-D22, D10@200, 400x600 and C30/37."""
