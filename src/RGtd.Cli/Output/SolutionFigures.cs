using OxyPlot;

namespace RGtd.Cli;

/// <summary>The figures of a solution's page.</summary>
internal sealed class SolutionFigures(Solution solution)
{
    private static readonly OxyColor Estimate = Palette.At(0);
    private static readonly OxyColor Check = Palette.At(4);
    private static readonly OxyColor Other = Palette.At(5);

    public Figure?[] All(CancellationToken cancellation) => [Checks(), Ratios(), AgainstC(cancellation)];

    /// <summary>The value beside its checks, or beside the true one.</summary>
    private Figure? Checks()
    {
        if (solution.StartValue is not { Estimate: not double.NaN } start)
        {
            return null;
        }

        var chart = new RowChart();
        chart.Interval("The estimate", Estimate, start.Estimate, start.Low, start.High);
        if (start.Checks is not { } checks)
        {
            if (start.True is { } truth)
            {
                chart.Interval("The true value", Other, truth);
            }

            return Finish(chart, "The estimate beside the problem's true value.");
        }

        const string Caption = "The estimate and two checks of it, with their 95% intervals. The checks are noisier.";
        chart.Interval("Doubly robust", Check, checks.DoublyRobust);
        if (checks.CutOffEpisodes == 0)
        {
            chart.Interval("Importance sampling", Check, checks.WeightedImportance);
            chart.Interval("The behavior's return", Other, checks.MeanReturn);
            return Finish(chart, $"{Caption} The last row is what the log's own episodes earned.");
        }

        // The logged rewards alone would fall short of the estimate even where it is right.
        chart.Interval("Importance sampling, completed", Check, checks.CompletedImportance);
        chart.Interval("The behavior's value", Other, start.BehaviorValue);
        const string Completion = "Every row counts what the cut-off episodes would have earned later, and takes that "
            + "from the fitted values. The last row is the estimate for the policy that made the log.";
        return Finish(chart, $"{Caption} {Completion}");
    }

    /// <summary>The start value against c, or the shrinkage where there is no start.</summary>
    private Figure? AgainstC(CancellationToken cancellation)
    {
        double ValueAt(SaddlePoint point) => solution.StartValueOf(point.Weights.AsSpan()) ?? 100 * point.Shrinkage;
        List<DataPoint> path = [];
        foreach (double c in ValuesOfC())
        {
            cancellation.ThrowIfCancellationRequested();
            path.Add(new(c, ValueAt(solution.ClosedForm.SaddlePoint(c))));
        }

        var chosen = new DataPoint(solution.SaddlePoint.C, ValueAt(solution.SaddlePoint));
        var chart = new Chart { IsLinear = true };
        chart.Line(Estimate, "as reported", [chosen], MarkerType.Diamond);
        chart.Line(Other, "for any c", path);
        string band = "";
        if (solution.StartValue is { Low: { } low, High: { } high })
        {
            chart.Band(Estimate, [(path[0].X, low, high), (path[^1].X, low, high)]);
            band = " The band is the reported interval.";
        }

        bool hasValue = solution.StartValue is { Estimate: not double.NaN };
        string subject = hasValue ? "Start value" : "Shrinkage of the values (%)";
        string caption = $"{subject} against c, the constant of the penalty that keeps the solution stable. A small "
            + $"c shrinks the values toward 0. Where the line is flat, the choice of c does not matter.{band}";
        return chart.Finish("value-against-c", Axes.Logarithmic("c"), subject, caption);
    }

    private Figure? Ratios()
    {
        RatioSpread spread = solution.LoggedRatios ?? RatioSpread.Of(solution.Problem!);
        (double From, double To, double Share)[] bins = [.. spread.Bins];
        var chart = new Chart();
        chart.Bars(Estimate, bins.Select(bin => (bin.From, bin.To, 100 * bin.Share)));

        OxyPlot.Axes.Axis x = Axes.PowersOfTwo("Importance ratio");
        x.LabelFormatter = ratio => ratio >= 1 ? Invariant($"{ratio:0}") : Invariant($"1/{1 / ratio:0}");
        x.Minimum = bins.Select(bin => bin.From).Append(0.25).Min();
        x.Maximum = bins.Select(bin => bin.To).Append(4).Max();
        string percent = Show.Digits(100 * spread.ShareOfZeros, 2);
        string zeros = $" Another {percent}% have the ratio 0, since the target would never take them.";
        string caption = "How much likelier each step's action is under the target than under the behavior. "
            + "The further the ratios are from 1, the less each step tells. "
            + $"The largest is {Show.Digits(spread.Largest, 3)}.{(spread.ShareOfZeros == 0 ? "" : zeros)}";
        return chart.Finish("ratios", x, "Share of the steps (%)", caption);
    }

    private static Figure? Finish(RowChart checks, string caption) =>
        checks.Finish("checks", "Start value", caption, mayBeLogarithmic: false);

    /// <summary>From far under the chosen and the automatic c to far over them. Sparse solutions take long.</summary>
    private IEnumerable<double> ValuesOfC()
    {
        double[] marks = [Math.Log10(solution.SaddlePoint.C), Math.Log10(solution.ClosedForm.AutomaticC)];
        double first = Math.Max(-300, Math.Min(-1, marks.Min() - 1));
        double last = Math.Min(300, marks.Max() + (solution.ClosedForm.IsSparse ? 0 : 2));
        int steps = solution.ClosedForm.IsSparse ? 7 : 48;
        return Enumerable.Range(0, steps + 1).Select(step => Math.Pow(10, first + ((last - first) * step / steps)));
    }
}
