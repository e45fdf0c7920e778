using MathNet.Numerics.Distributions;

namespace RGtd.Analysis;

/// <summary>A number from a log, with its errors. Estimates from one log can be paired.</summary>
/// <param name="Value">The number.</param>
/// <param name="Effects">How far each cluster has moved it.</param>
/// <param name="Weights">What each row's reward counts for in it.</param>
/// <param name="Episodes">How many equally weighted clusters it is worth.</param>
internal sealed record Estimate(double Value, double[] Effects, double[] Weights, double Episodes)
{
    /// <summary>The variance of all steps' TD errors.</summary>
    public double Noise { get; init; }

    /// <summary>Half the width of a 95% interval for the error of the features.</summary>
    public double Doubt { get; init; }

    /// <summary>How far the steps that the log lacks could move it.</summary>
    public double Unknown { get; init; }

    /// <summary>The steps that have weight may happen to lack the rare rewards, so all steps set a floor.</summary>
    public double StandardError =>
        Math.Sqrt(Math.Max(Loops.Dot(Effects, Effects), Noise * Loops.Dot(Weights, Weights)));

    /// <summary>(Σ|w|)²/Σw².</summary>
    public static double EffectiveCount(double[] weights) =>
        Math.Pow(TensorPrimitives.SumOfMagnitudes<double>(weights), 2) / Loops.Dot(weights, weights);

    /// <summary>Gives the mean of some fits, each by its precision, and its value with their spread as doubt.</summary>
    public static (ActionFit Fit, Estimate Value) Agreed(DecisionTable table, params ActionFit[] all)
    {
        ActionFit[] finite = Array.FindAll(all, each => double.IsFinite(each.StandardError));
        ActionFit[] fits = finite.Length > 0 ? finite : all[..1];

        // A fit's own weights cannot see what its features lack. The others' weights can, in its TD errors.
        double Bias(ActionFit each) =>
            Math.Sqrt(fits.Average(other => Math.Pow(Loops.Dot(other.Weights, each.Errors), 2)));
        double[] errors = Array.ConvertAll(fits, each => double.Hypot(each.StandardError, Bias(each)));
        double least = Math.Max(1e-100, errors.Min());
        double[] shares = Array.ConvertAll(errors, error => error > least ? Math.Pow(least / error, 2) : 1);
        TensorPrimitives.Divide(shares, shares.Sum(), shares);
        double Mean(Func<ActionFit, double> numberOf) => Loops.Dot(shares, Array.ConvertAll(fits, numberOf.Invoke));
        double[] Means(Func<ActionFit, double[]> numbersOf)
        {
            var means = new double[numbersOf(fits[0]).Length];
            Array.ForEach([.. fits.Zip(shares)], each => Loops.AddTo(means, each.Second, numbersOf(each.First)));
            return means;
        }

        double value = Mean(each => each.Value);
        double[] weights = Means(each => each.Weights);
        var fit = new ActionFit(value, Means(each => each.Effects), weights, Means(each => each.Errors))
        {
            StateValues = Means(each => each.StateValues),
        };

        // The fits rest on the same rows, so their mean is taken to be no surer than they are.
        double widening = Mean(each => each.StandardError) / Math.Max(1e-300, fit.StandardError);
        int[] steps = Array.FindAll(table.Steps, step => !table.IsOneStep || table.Rows[step].IsStart);
        double squares = steps.Sum(step => table.Rows[step].Weight * fit.Errors[step] * fit.Errors[step]);
        double variance = Mean(each => Math.Pow(each.Value - value, 2)) / Math.Max(1e-9, 1 - Loops.Dot(shares, shares));
        double[] signs = Array.ConvertAll(weights, weight => weight < 0 ? -1.0 : 1);
        double episodes = EffectiveCount(table.ByCluster(weights, signs));
        return (fit, new(value, [.. fit.Effects.AsColumn() * widening], weights, episodes)
        {
            Noise = squares / Math.Max(1, steps.Length - Mean(each => each.Parameters)),
            Doubt = Quantile(fits.Length - 1, comparisons: 1) * Math.Sqrt(variance),
        });
    }

    /// <summary>The features' errors of two policies are taken to be independent.</summary>
    public Estimate Minus(Estimate other)
    {
        static double[] Difference(double[] left, double[] right) => [.. left.AsColumn() - right.AsColumn()];
        double episodes = Math.Min(Episodes, other.Episodes);
        double[] effects = Difference(Effects, other.Effects);
        return new(Value - other.Value, effects, Difference(Weights, other.Weights), episodes)
        {
            Noise = Math.Max(Noise, other.Noise),
            Doubt = double.Hypot(Doubt, other.Doubt),
            Unknown = Unknown + other.Unknown,
        };
    }

    /// <summary>Half the width of an interval. All of so many hold at once with a chance of 95%.</summary>
    public double Reach(int comparisons = 1)
    {
        double quantile = Quantile(Episodes - 1, comparisons);
        double widening = quantile / Quantile(Episodes - 1, comparisons: 1);
        return double.Hypot(quantile * StandardError, widening * Doubt) + Unknown;
    }

    /// <param name="possible">What the rewards allow.</param>
    public IntervalEstimate Within(Interval possible)
    {
        double Clamped(double value) => Math.Clamp(value, possible.Low, possible.High);
        var interval = new Interval(Clamped(Value - Reach()), Clamped(Value + Reach()));
        return double.IsFinite(Value + interval.HalfWidth)
            ? new(Value, Effects.Length >= Interval.FewestEpisodes ? interval : null, Episodes)
            : IntervalEstimate.Unknown;
    }

    private static double Quantile(double freedom, int comparisons) =>
        StudentT.InvCDF(0, 1, freedom > 1 ? Math.Min(freedom, 1e4) : 1, 1 - (0.025 / comparisons));
}
