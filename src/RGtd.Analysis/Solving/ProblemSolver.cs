namespace RGtd.Analysis;

/// <summary>The steps of <see cref="Solver.Solve"/>.</summary>
internal sealed class ProblemSolver(FiniteProblem problem, CancellationToken cancellation)
{
    // With more tabular states, a dense decomposition takes seconds.
    private const int LargestDense = 512;

    // An estimate is trusted within this share of the size of the true values.
    private const double MostError = 0.01;

    public Solution Solve(SolveOptions options)
    {
        ClosedForm oneStep = new ProblemForms(problem).Adopt(SolveEquations());
        ClosedForm form = oneStep.For(TraceScheme.Usual(options.Checked().TraceDecay));
        SaddlePoint point = form.SaddlePoint(options.C ?? form.AutomaticC);
        Fit? fit = FitOf(form);
        Column? start = MeanStartFeatures();

        List<Finding> warnings =
        [
            .. ProblemDiagnosis.Of(problem, form),
            .. OfAccuracy(point, fit),
            .. EquationDiagnosis.OfShrinkage(form, point.C),
        ];
        StartValue? value = start is null ? null : Appraise(start * point.Weights.ToColumn(), warnings);
        return new(form, point, start, options.Horizon is null ? warnings : problem.Warnings)
        {
            Problem = problem,
            StartValue = options.Horizon is { } horizon ? OverHorizon(horizon) : value,
            ProjectedWeights = fit?.Weights.ToImmutable() ?? [],
            ValueError = fit?.Error(point.Weights.ToColumn()),
        };
    }

    /// <summary>Warns of a large error that neither the features nor c explain.</summary>
    private static IEnumerable<Finding> OfAccuracy(SaddlePoint point, Fit? fit)
    {
        if (fit is null || point.Shrinkage >= Catalogue.HeavyShrinkage)
        {
            return [];
        }

        double error = fit.Error(point.Weights.ToColumn());
        double errorOfZero = fit.Error(Column.Build.Dense(point.Weights.Length));
        double leastError = fit.Error(fit.Weights);
        return error > Math.Max(2 * leastError, errorOfZero / 2) ? [Catalogue.FarFromTruth(error, leastError)] : [];
    }

    private ClosedForm SolveEquations()
    {
        if (!problem.IsTabular || problem.StateCount <= LargestDense)
        {
            return new(Moments.Of(problem));
        }

        double[] d = [.. problem.Distribution];
        SparseRows interaction = problem.Chain.Laplacian(problem.Discount)
            .Scaled(Array.ConvertAll(d, weight => -weight), Array.ConvertAll(problem.Terminal, ends => ends ? 0.0 : 1));
        double[] reward = [.. d.Zip(problem.Chain.Rewards, (weight, mean) => weight * mean)];
        var equations = new TabularEquations(d, interaction, reward, cancellation);
        if (problem.StateCount > Limits.ProblemFeatures)
        {
            return new(equations, moments: null);
        }

        Moments Dense() => Moments.Of(problem);
        return equations.HasClosedClass ? new(Dense()) : new ClosedForm(equations, Dense);
    }

    private Fit? FitOf(ClosedForm form)
    {
        if (!form.IsSparse)
        {
            return BestFit.Of(problem, form) is { } best ? new(best.Weights, best.ValueError.At) : null;
        }

        // One-hot features hold the true values of all states that have weight.
        Column values = problem.Values.ToColumn();
        Column held = values.MapIndexed((state, value) => problem.Distribution[state] > 0 ? value : 0);
        return problem.Values.IsEmpty ? null : new(held, theta => form.Equations.Norm(theta - values));
    }

    private Column? MeanStartFeatures()
    {
        if (!problem.HasStartValue)
        {
            return null;
        }

        Column start = problem.Start.ToColumn();
        return problem.IsTabular
            ? start.MapIndexed((state, chance) => problem.Terminal[state] ? 0 : chance)
            : problem.FeatureMatrix.TransposeThisAndMultiply(start);
    }

    /// <summary>The model gives this value exactly, so no features are needed.</summary>
    private StartValue OverHorizon(int horizon)
    {
        if (problem.Start.IsEmpty)
        {
            throw new ArgumentException(
                $"--horizon counts the steps from a start, but {problem.Name} has none. Give it the key start.");
        }

        Column values = Column.Build.Dense(problem.StateCount);
        for (int step = 0; step < horizon; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            Column later = problem.Chain.Transitions.Times([.. values]).AsColumn();
            values = problem.Chain.Rewards.AsColumn() + (problem.Discount * later);
        }

        double value = !problem.HasStartValue
            ? throw new ArgumentException($"--horizon counts the steps from a start, but {problem.Name} has none. Give it the key start.")
            : values * problem.Start.ToColumn();
        return new(value, []) { True = value, Horizon = horizon };
    }

    /// <summary>A problem knows its true values, so its verdict needs no statistics.</summary>
    private StartValue Appraise(double estimate, List<Finding> warnings)
    {
        FindingKind[] disqualifying = [FindingKind.ValuesUndefined, FindingKind.HeavyShrinkage];
        List<Finding> reasons = warnings.FindAll(warning => disqualifying.Contains(warning.Kind));
        if (problem.Values.IsEmpty)
        {
            return new(problem.Endless < 0 ? estimate : double.NaN, reasons);
        }

        double truth = problem.Values.ToColumn() * problem.Start.ToColumn();
        double size = Math.Sqrt(problem.Values.Zip(problem.Distribution, (value, d) => d * value * value).Sum());
        if (reasons.Count == 0 && Math.Abs(estimate - truth) > MostError * Math.Max(size, Math.Abs(truth)) + 1e-12)
        {
            reasons.Add(Catalogue.StartValueMissesTruth(estimate, truth));
        }

        return new(estimate, reasons) { True = truth };
    }

    /// <summary>θ*, and ‖Φθ − V‖_D as a function of θ.</summary>
    private sealed record Fit(Column Weights, Func<Column, double> Error);
}
