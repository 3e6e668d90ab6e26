# Writes this folder's R files. Run it here, in a UTF-8 locale.
odd <- data.frame(
  x = c(-Inf, NA),
  latin1 = iconv(c("ü", NA), "UTF-8", "latin1"),
  time = as.POSIXct(c("2020-06-01 00:00", "2020-01-01 12:30"), tz = "America/New_York"),
  row.names = c("a", "b")
)
odd$deferred <- as.character(1:2)
odd$wrapped <- sort(c(3, 1))
odd$m <- matrix(1:4, 2)
odd$list <- list(1, 2)
saveRDS(odd, "odd.rds", compress = "xz")

compiled <- compiler::cmpfun(function(x) { for (i in 1:3) x <- x + i; function() stop(x) })
circle <- new.env()
circle$self <- circle
formula <- y ~ x
other <- data.frame(y = 1:3)
save(compiled, circle, formula, odd, other, file = "workspace.RData", compress = FALSE)
