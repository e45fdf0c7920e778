using System.Globalization;
using System.Text;

namespace RGtd.Tests;

/// <summary>Compiles seeded random rules, and compares every kernel with the same method run as written.</summary>
[TestClass]
public sealed class RandomRuleTests
{
    private const int Rules = 24;
    private const int Features = 5;

    [TestMethod]
    public void CompiledRulesAgreeWithTheirMethods()
    {
        int seed = int.Parse(Environment.GetEnvironmentVariable("RGTD_RULE_SEED") ?? "1", CultureInfo.InvariantCulture);
        string[] sources = [.. Enumerable.Range(0, Rules).Select(number => new RandomRule(new((seed * Rules) + number), number).Source())];
        Kernels.RuleRegistry.BeginScope();
        Assert.AreEqual(0, new Compiled($"using RGtd.Rules; using static RGtd.Rules.Vector; return 0;\n{string.Concat(sources)}").Run());

        List<Algorithm> tried = [];
        foreach ((int number, string source) in sources.Index())
        {
            var grid = new SettingGrid
            {
                Algorithms = [$"random{number}"],
                TraceDecays = [0, 0.7],
                Importances = [(Importance)(number % 3)],
                StepRatios = [1.5],
                StepSizes = [StepSize.Decaying(2, 40)],
            };
            foreach (Setting setting in grid.Expand())
            {
                Compare(setting, 128 << (number % 3), source);
                tried.Add(setting.Algorithm);
            }
        }

        // Each way of running a rule has had its turn.
        Assert.Contains(algorithm => algorithm.Variant.Shape.IsPolynomial, tried);
        Assert.Contains(algorithm => algorithm.Variant is { Shape.HasSparseForm: true, Remembers: true }, tried);
        Assert.Contains(algorithm => !algorithm.Variant.Shape.HasSparseForm, tried);
    }

    private static void Compare(Setting setting, int bits, string source)
    {
        double[] start = [0.3, -0.2, 0.1, 0.5, -0.4];
        var options = new LearnerOptions { VectorBits = bits, InitialWeights = start, AtGap = Gap.Clear };
        var written = new Learner(Features, 0.9, setting.Algorithm, setting.StepSize, options with { Kernel = KernelChoice.Written });
        var single = new Learner(Features, 0.9, setting.Algorithm, setting.StepSize, options);
        var sparse = new SparseLearner(Features, 0.9, setting.Algorithm, setting.StepSize, options);
        Setting other = new(setting.Algorithm.WithParameter("p", 0.9), StepSize.Constant(0.01));
        var lanes = new LearnerSet(Features, 0.9, [.. Enumerable.Repeat(other, 9), setting], options);

        var random = new Random(7);
        int[] indices = [.. Enumerable.Range(0, Features)];
        double[] Draw() => [.. indices.Select(_ => random.NextDouble() - 0.5)];
        double[] features = Draw();
        for (int step = 0; step < 30; step++)
        {
            double[] next = Draw();
            double reward = random.NextDouble();
            var details = new StepDetails
            {
                TargetProbability = random.NextDouble(),
                BehaviorProbability = 0.5 + (random.NextDouble() / 2),
                Terminated = step % 11 == 7,
                Truncated = step % 13 == 3,
            };
            written.Update(features, reward, next, details);
            single.Update(features, reward, next, details);
            lanes.Update(features, reward, next, details);
            sparse.Update(new(indices, features), reward, new(indices, next), details);
            features = step == 20 ? Draw() : next;
        }

        foreach (LearnerState state in (LearnerState[])[single.GetState(), lanes.GetState(9), sparse.GetState()])
        {
            Expect.Close(AllFields(written.GetState()), AllFields(state), 1e-9, $"{setting}\n{source}");
        }
    }

    private static IEnumerable<double> AllFields(LearnerState state) =>
    [
        .. state.VectorFields.SelectMany(vector => state.GetVector(vector.Name)),
        .. state.ScalarFields.Select(number => state.GetScalar(number.Name)!.Value),
    ];

    /// <summary>Every third rule is linear and has no memory, and every third is linear with traces. The rest use everything.</summary>
    private sealed class RandomRule(Random random, int number)
    {
        private const int WithoutTraces = 0;
        private const int Everything = 2;

        private readonly int _kind = number % 3;

        public string Source()
        {
            var body = new StringBuilder();
            body.AppendLine("double delta = s.Ratio * (s.Reward + s.Discount * Dot(theta, s.NextFeatures) - Dot(theta, s.Features));");
            if (_kind != WithoutTraces)
            {
                body.AppendLine(Pick("e = s.LastDiscount * s.TraceDecay * s.LastRatio * e + s.Features;", "e = 0.5 * e - s.Ratio * s.NextFeatures;"));
                body.AppendLine(CultureInfo.InvariantCulture, $"f = 0.5 * f + Squash({Number(1)});");
                body.AppendLine(CultureInfo.InvariantCulture, $"if ({Condition()}) {{ m += 0.1 * Squash({Number(2)}); }} else {{ delta *= 0.5; }}");
            }

            body.AppendLine(CultureInfo.InvariantCulture, $"Vector move = delta * s.Features + 0.1 * ({Direction(3)});");
            body.AppendLine(CultureInfo.InvariantCulture, $"h += s.StepSize * s.StepRatio * ((delta - {Number(1)}) * s.Features - p * h);");
            body.AppendLine(_kind == Everything ? $"if (s.Truncated) return; u = 0.5 * u + 0.1 * Clamp({Direction(2)}, -1, 1);" : "");
            body.AppendLine(_kind == WithoutTraces ? "" : "move += 0.01 * (m + f) * e;");
            body.AppendLine(_kind == Everything ? "theta += s.StepSize * (Clamp(move, -2, 2) + u);" : "theta += s.StepSize * move;");
            string memory = _kind == WithoutTraces ? "" : "[Trace] Vector e; [Trace] double f; double m;";
            return $$"""
                [GtdRule("random{{number}}")]
                partial struct Random{{number}}
                {
                    [Parameter(Default = 0.4)] double p;
                    [Weights] Vector theta;
                    Vector h; {{memory}} {{(_kind == Everything ? "Vector u;" : "")}}
                    void Update(in Step s) { {{body}} }
                    static double Squash(double x) { if (x < 0) { return x / (1 - x); } return x / (1 + x); }
                }

                """;
        }

        private string Pick(params string[] choices) => choices[random.Next(choices.Length)];

        private string Condition() => Pick(
            $"{Number(1)} < 0.123", "s.IsFirst || s.Terminated", "s.AfterTruncation", $"!s.AfterTermination && {Number(1)} >= 0.321");

        private string Number(int depth) => (depth == 0 ? 0 : random.Next(_kind == WithoutTraces ? 4 : 9)) switch
        {
            0 when _kind == WithoutTraces => Pick("p", "0.75", "s.Ratio", "s.Discount", "Dot(theta, s.Features)", "Dot(s.NextFeatures, theta)"),
            0 => Pick("p", "m", "f", "s.Reward", "s.ValueWeight", "s.GradientWeight", "s.NextTraceDecay", "s.LastTargetProbability", "(s.Count / 30)"),
            1 => $"({Number(depth - 1)} {Pick("+", "-")} {Number(depth - 1)})",
            2 => $"({Number(depth - 1)} * {Number(depth - 1)})",
            3 => $"(-{Number(depth - 1)})",
            4 => $"Math.{Pick("Min", "Max")}({Number(depth - 1)}, {Number(depth - 1)})",
            5 => $"({Condition()} ? {Number(depth - 1)} : 1)",
            6 => $"Math.{Pick("Sqrt", "Log")}(1 + Math.Exp(-Math.Abs({Number(depth - 1)})))",
            7 when _kind == Everything => $"Squash({Pick("Sum(", $"Dot({Direction(depth - 1)}, ")}{Direction(depth - 1)}))",
            _ => $"Dot({Pick("e", "s.Features")}, {Pick("h", "s.NextFeatures", "theta - h")})",
        };

        private string Direction(int depth) => (depth == 0 ? 0 : random.Next(_kind == Everything ? 9 : 4)) switch
        {
            0 when _kind == Everything => Pick("s.Features", "s.NextFeatures", "e", "h", "u", "theta", "Fill(p)"),
            0 => Pick("s.Features", "s.NextFeatures", _kind == WithoutTraces ? "s.Features" : "e"),
            1 => $"({Direction(depth - 1)} {Pick("+", "-")} {Direction(depth - 1)})",
            2 => $"({Number(depth - 1)} * {Direction(depth - 1)})",
            3 => $"(-{Direction(depth - 1)} / 2)",
            4 => $"({Direction(depth - 1)} * {Direction(depth - 1)})",
            5 => $"({Direction(depth - 1)} / (Sqrt(Abs({Direction(depth - 1)}) + 1) + p))",
            6 => $"{Pick("Min", "Max")}({Direction(depth - 1)}, {Pick(Direction(depth - 1), Number(depth - 1))})",
            7 => $"Choose({Direction(depth - 1)} > 0.0123, {Direction(depth - 1)}, Exp(-Abs({Direction(depth - 1)})))",
            _ => $"({Condition()} ? {Direction(depth - 1)} : Zero)",
        };
    }
}
