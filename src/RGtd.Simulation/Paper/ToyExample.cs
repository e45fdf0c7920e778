using OxyPlot;

namespace RGtd.Simulation;

/// <summary>The path of R-GTD's solution over c on the paper's three states, in closed form.</summary>
internal static class ToyExample
{
    private const string Description =
        "Three states and two features, with a singular M. The paper gives this path as a figure, without numbers.";

    public static ReproductionSection Section()
    {
        ClosedForm toy = Solve(secondFeature: 1);
        SaddlePoint[] path = [.. Enumerable.Range(-8, 25).Select(power => toy.SaddlePoint(Math.Pow(10, power / 4.0)))];
        string[] Row(SaddlePoint point) =>
            [Invariant($"{point.C:G}"), Pair(point.Weights), Show.Digits(Miss(toy, point.C))];
        string[] header = ["c", "θ(c)", "Distance from the paper's limit"];
        IEnumerable<SaddlePoint> atPowersOfTen = path.Where((_, i) => i % 4 == 0);
        return new("The toy example", Description, [.. Claims(toy)])
        {
            Table = [header, .. atPowersOfTen.Select(Row)],
            Path = path,
            Figures = () => [Draw(toy, path)],
        };
    }

    private static Claim[] Claims(ClosedForm toy)
    {
        ClosedForm rescaled = Solve(secondFeature: 2);
        return
        [
            new(
                "θ(c) tends to the GTD2 solution with its null-space part removed.",
                Miss(toy, 1e9) < 1e-6,
                $"It tends to {Pair(toy.Limit)}."),
            new(
                "That part is removed by Euclidean projection, whatever the features.",
                Miss(rescaled, 1e9) < 1e-6,
                $"With the second feature doubled, θ(c) tends to {Pair(rescaled.Limit)}, "
                + $"and that projection gives {Pair(rescaled.Gtd2Solution)}."),
            new(
                "The projected Bellman equation has an affine set of solutions here.",
                toy.IsSolvable,
                Invariant($"The least MSPBE is {toy.Mspbe(toy.Limit.AsSpan()):0.####}.")),
        ];
    }

    private static Figure? Draw(ClosedForm toy, SaddlePoint[] path)
    {
        var chart = new Chart { ReferenceCaption = "Dashed lines are its limit." };
        for (int i = 0; i < toy.FeatureCount; i++)
        {
            IEnumerable<DataPoint> weights = path.Select(point => new DataPoint(point.C, point.Weights[i]));
            chart.Line(Palette.At(i), Invariant($"θ[{i}]"), weights, MarkerType.Circle);
            chart.Reference(Palette.At(i), new(path[0].C, toy.Limit[i]), new(path[^1].C, toy.Limit[i]));
        }

        return chart.Finish("toy-path", Axes.Logarithmic("c"), "Weight", "R-GTD's solution over c.");
    }

    /// <summary>How far θ(c) is from the limit that the paper gives.</summary>
    private static double Miss(ClosedForm form, double c)
    {
        ImmutableArray<double> weights = form.SaddlePoint(c).Weights;
        return double.Hypot(weights[0] - form.Gtd2Solution[0], weights[1] - form.Gtd2Solution[1]);
    }

    private static string Pair(ImmutableArray<double> theta) => Invariant($"({theta[0]:0.####}, {theta[1]:0.####})");

    private static ClosedForm Solve(double secondFeature) => new(Moments.Of(new(SmallProblems.Toy(secondFeature))));
}
