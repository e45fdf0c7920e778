using OxyPlot;

namespace RGtd.Simulation;

/// <summary>The path of R-GTD's solution over c on the paper's three states, in closed form.</summary>
internal static class ToyExample
{
    public static ReproductionSection Section()
    {
        ClosedForm toy = Solve(1), rescaled = Solve(2);
        SaddlePoint[] path = [.. Enumerable.Range(-8, 25).Select(power => toy.SaddlePoint(Math.Pow(10, power / 4.0)))];
        static string Pair(ImmutableArray<double> weights) => Invariant($"({weights[0]:0.####}, {weights[1]:0.####})");
        static double Miss(ClosedForm form, double c) => double.Hypot(form.SaddlePoint(c).Weights[0] - form.Gtd2Solution[0], form.SaddlePoint(c).Weights[1] - form.Gtd2Solution[1]);
        return new(
            "The toy example", "Three states and two features, with a singular M. The paper gives this path as a figure, without numbers.",
            [["c", "θ(c)", "Distance from the paper's limit"], .. path.Where((_, i) => i % 4 == 0).Select(point => (string[])[Invariant($"{point.C:G}"), Pair(point.Weights), Digits.Of(Miss(toy, point.C))])],
            [
                new("θ(c) tends to the GTD2 solution with its null-space part removed.", Miss(toy, 1e9) < 1e-6, $"It tends to {Pair(toy.Limit)}."),
                new("That part is removed by Euclidean projection, whatever the features.", Miss(rescaled, 1e9) < 1e-6, $"With the second feature doubled, θ(c) tends to {Pair(rescaled.Limit)}, and that projection gives {Pair(rescaled.Gtd2Solution)}."),
                new("The projected Bellman equation has an affine set of solutions here.", toy.IsSolvable, Invariant($"The least MSPBE is {toy.Mspbe(toy.Limit.AsSpan()):0.####}.")),
            ])
        {
            Path = path,
            Figures = () =>
            {
                var chart = new Chart { ReferenceCaption = "Dashed lines are its limit." };
                for (int i = 0; i < toy.FeatureCount; i++)
                {
                    chart.Line(Palette.At(i), Invariant($"θ[{i}]"), path.Select(point => new DataPoint(point.C, point.Weights[i])), MarkerType.Circle);
                    chart.Reference(Palette.At(i), new(path[0].C, toy.Limit[i]), new(path[^1].C, toy.Limit[i]));
                }

                return [chart.Finish("toy-path", Axes.Logarithmic("c"), "Weight", "R-GTD's solution over c.")];
            },
        };
    }

    private static ClosedForm Solve(double secondFeature) => new(Moments.Of(new(SmallProblems.Toy(secondFeature))));
}
