namespace RGtd.Analysis;

/// <summary>The steps of <see cref="Solver.Solve"/>.</summary>
internal sealed class ProblemSolver(FiniteProblem problem)
{
    public Solution Solve(SolveOptions options)
    {
        var form = new ClosedForm(Moments.Of(problem));
        SaddlePoint point = form.SaddlePoint(options.C ?? form.AutomaticC);
        BestFit? fit = BestFit.Of(problem, form);

        IEnumerable<Warning> warnings = ProblemDiagnosis.Of(problem, form).Concat(OfAccuracy(point, fit));
        return new(form, point, () => new(form, point.C, problem.FeatureMatrix, fit?.Weights), StartValueOf, warnings)
        {
            StartValue = StartValueOf(point.Weights) is { } estimate ? new(estimate) { True = TrueStartValue() } : null,
            ProjectedWeights = fit?.Weights.ToImmutable() ?? [],
            ValueError = fit?.ValueError.At(Column.Build.DenseOfEnumerable(point.Weights)),
        };
    }

    /// <summary>Warns of a large error that neither the features nor c explain.</summary>
    private static IEnumerable<Warning> OfAccuracy(SaddlePoint point, BestFit? fit)
    {
        if (fit is null || point.Shrinkage >= Catalogue.HeavyShrinkage)
        {
            return [];
        }

        double error = fit.ValueError.At(Column.Build.DenseOfEnumerable(point.Weights));
        double errorOfZero = fit.ValueError.At(Column.Build.Dense(point.Weights.Length));
        double leastError = fit.ValueError.Floor;
        return error > Math.Max(2 * leastError, errorOfZero / 2) ? [Catalogue.FarFromTruth(error, leastError)] : [];
    }

    private double? TrueStartValue() => problem.Values.IsEmpty ? null : MeanAtStart(problem.Values);

    private double? StartValueOf(ImmutableArray<double> weights) =>
        MeanAtStart(problem.FeatureMatrix * Column.Build.DenseOfEnumerable(weights));

    private double? MeanAtStart(IEnumerable<double> values) =>
        problem.Start.IsEmpty ? null : values.Zip(problem.Start, (value, chance) => value * chance).Sum();
}
