namespace RGtd.Analysis;

/// <summary>Exact answers, without learning. For a few hundred features or fewer, this is the quickest way to a value.</summary>
public static class Solver
{
    /// <summary>Solves a problem.</summary>
    /// <exception cref="ArgumentException">An option is out of range, or the features are all 0 or too large.</exception>
    public static Solution Solve(FiniteProblem problem, SolveOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(problem);
        var form = new ClosedForm(Moments.Of(problem));
        SaddlePoint point = form.SaddlePoint(options?.C ?? form.AutomaticC);
        (Column Weights, AffineNorm Error)? truth = Projection(problem, form);
        double? error = truth?.Error.At(Column.Build.DenseOfEnumerable(point.Weights));
        List<Warning> warnings = [.. ProblemDiagnosis.Of(problem, form)];
        if (truth?.Error is { } measure && error > Math.Max(2 * measure.Floor, measure.At(Column.Build.Dense(form.FeatureCount)) / 2) && point.Shrinkage < 0.1)
        {
            warnings.Add(Catalogue.FarFromTruth(error.Value, measure.Floor));
        }

        double? Mean(IEnumerable<double> values) => problem.Start.IsEmpty ? null : values.Zip(problem.Start, (value, chance) => value * chance).Sum();
        double? StartValue(ImmutableArray<double> weights) => Mean(problem.FeatureMatrix * Column.Build.DenseOfEnumerable(weights));
        return new(form, point, () => new(form, point.C, problem.FeatureMatrix, truth?.Weights), StartValue, warnings)
        {
            StartValue = StartValue(point.Weights) is { } estimate ? new(estimate) { True = truth is null ? null : Mean(problem.Values) } : null,
            ProjectedWeights = truth?.Weights.ToImmutable() ?? [],
            ValueError = error,
        };
    }

    /// <summary>Solves a log, in one pass and in memory that does not grow with it.</summary>
    /// <param name="log">The transitions.</param>
    /// <param name="discount">The discount γ.</param>
    /// <param name="options">c and the like.</param>
    /// <param name="progress">Gets the share that is done, from 0 to 1.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="ArgumentException">An argument is out of range, or there are more than 1,024 features.</exception>
    /// <exception cref="InvalidDataException">The log is empty or has a bad row. The message says where.</exception>
    public static Solution SolveLog(
        TransitionLog log, double discount, SolveOptions? options = null, IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(log);
        options ??= new();
        Guard.Positive(options.C ?? 1, "c");
        var passes = new LogPasses(log, Guard.Discount(discount), withMoments: true, repeats: false, progress, cancellation);
        passes.Run(null);
        ClosedForm form = passes.ClosedForm(Guard.Defined(options.Importance));
        SaddlePoint point = form.SaddlePoint(options.C ?? form.AutomaticC);
        List<Warning> warnings = [.. passes.Summary.Warnings(discount), .. LogDiagnosis.Of(form, passes.Groups)];

        StartValue? start = null;
        if (passes.Summary.StartValue(point.Weights) is { } estimate)
        {
            (double Low, double High)? interval = passes.Groups.Count(group => group.Episodes > 0) >= Bootstrap.FewestEpisodes
                ? Bootstrap.Interval(form, passes.Groups, options.Importance, point.C, options.Seed, cancellation)
                : null;
            start = new(estimate) { Low = interval?.Low, High = interval?.High };
            warnings.AddRange(interval is null ? [Catalogue.NoInterval(Bootstrap.FewestEpisodes)] : []);
        }

        return new(form, point, () => new(form, point.C, null, null), weights => passes.Summary.StartValue(weights), warnings)
        {
            StartValue = start,
            Transitions = passes.Summary.Rows,
        };
    }

    /// <summary>θ* = B⁻¹ΦᵀDV and the measure ‖Φθ − V‖_D, if V is defined.</summary>
    internal static (Column Weights, AffineNorm Error)? Projection(FiniteProblem problem, ClosedForm form)
    {
        if (problem.Values.IsEmpty)
        {
            return null;
        }

        Column values = Column.Build.DenseOfEnumerable(problem.Values), d = Column.Build.DenseOfEnumerable(problem.Distribution);
        Column coordinates = form.Spectrum.Right.TransposeThisAndMultiply(problem.FeatureMatrix.TransposeThisAndMultiply(d.PointwiseMultiply(values)));
        Column weights = form.Spectrum.Right * coordinates;
        double floor = ((problem.FeatureMatrix * weights) - values).PointwiseMultiply(d.PointwiseSqrt()).L2Norm();
        return (weights, new(form.Spectrum.Coordinates, coordinates, floor));
    }
}
