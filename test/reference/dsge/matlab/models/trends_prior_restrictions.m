function density = trends_prior_restrictions(M_, oo_, options_, dataset_, dataset_info)
density = log(normpdf(M_.params(3), -0.1, 0.05));
