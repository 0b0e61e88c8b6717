# Runs glmnet on the problem in the current folder, and writes fit.bin: the seconds, the chosen step counted from 0, and
# then (intercept, x) for each step. Arguments: LOSS TOLERANCE FOLDS SOURCE, where SOURCE is dense, sparse or csv.
suppressPackageStartupMessages(library(glmnet))
words <- commandArgs(trailingOnly = TRUE)
folds <- as.integer(words[3])
numbers <- function(name) {
  file <- paste0(name, ".bin")
  if (file.exists(file)) readBin(file, numeric(), file.size(file) %/% 8)
}

if (words[4] == "csv") {
  table <- data.table::fread("table.csv", stringsAsFactors = TRUE, data.table = FALSE)
  b <- table$b
  offset <- table$offset
  expand <- function(column) {
    if (is.factor(column)) Matrix::t(Matrix::fac2sparse(column))[, -1] else Matrix::Matrix(column, sparse = TRUE)
  }
  a <- Reduce(cbind, lapply(table[setdiff(names(table), c("b", "offset"))], expand))
} else {
  b <- numbers("b")
  offset <- numbers("offset")
  a <- if (words[4] == "dense") {
    matrix(numbers("entries"), nrow = length(b))
  } else {
    Matrix::sparseMatrix(i = numbers("rows"), p = numbers("starts"), x = numbers("entries"), index1 = FALSE,
                         dims = c(length(b), length(numbers("starts")) - 1))
  }
}

tolerance <- as.numeric(words[2])
options <- list(
  x = quote(a), y = quote(b), offset = quote(offset), alpha = numbers("l1_ratio"), lambda = numbers("alphas"), standardize = FALSE,
  family = list(squared = "gaussian", logistic = "binomial", poisson = "poisson", gamma = Gamma(link = "log"))[[words[1]]],
  control = list(thresh = tolerance, maxit = 1e7, epsnr = min(1e-6, 10 * tolerance), mxitnr = 100)
)
seconds <- system.time(
  model <- if (folds > 0) do.call("cv.glmnet", c(options, nfolds = folds)) else do.call("glmnet", options)
)[["elapsed"]]
chosen <- if (folds > 0) which.min(model$cvm) - 1 else 0
fit <- if (folds > 0) coef(model, s = "lambda.min") else coef(model)
writeBin(c(seconds, chosen, as.vector(as.matrix(fit))), "fit.bin")
