using Microsoft.CodeAnalysis;

namespace RGtd.Tests;

/// <summary>When the generator writes a rule again.</summary>
[TestClass]
public sealed class GeneratedRuleTests
{
    private const string Source = """
        using RGtd.Rules;
        using static RGtd.Rules.Vector;

        static class Knobs
        {
            public const double Gain = 1;
            public const double Unused = 5;
        }

        [GtdRule("shown-td", FixedPoint = FixedPoint.Td)]
        partial struct ShownTd
        {
            [Weights] Vector theta;
            [Trace] Vector e;

            void Update(in Step s)
            {
                e = s.LastDiscount * s.TraceDecay * s.LastRatio * e + s.Features;
                double delta = s.Reward + s.Discount * Dot(theta, s.NextFeatures) - Dot(theta, s.Features);
                theta += Knobs.Gain * s.StepSize * s.Ratio * delta * e;
            }
        }
        """;

    [TestMethod]
    [DataRow("Unused = 5", "Unused = 6", false)]
    [DataRow("static class Knobs", "class Other { } static class Knobs", false)]
    [DataRow("void Update", "// A comment moves the method down.\nvoid Update", false)]
    [DataRow("Gain = 1", "Gain = 2", true)]
    [DataRow("* s.LastRatio", "", true)]
    [DataRow("FixedPoint.Td", "FixedPoint.Retrace", true)]
    public void ARuleIsCompiledAgainOnlyAfterAnEditThatChangesIt(string before, string after, bool isCompiled)
    {
        string edited = Source.Replace(before, after, StringComparison.Ordinal);
        GeneratorRunResult result = new Compiled(edited, before: new(Source)).Result;

        // The passes run in the step that writes the source.
        IncrementalStepRunReason[] reasons =
        [
            .. from step in result.TrackedOutputSteps.SelectMany(pair => pair.Value)
               from output in step.Outputs
               select output.Reason,
        ];
        Assert.AreEqual(isCompiled, reasons.Single() != IncrementalStepRunReason.Cached);

        // What reaches that step is still a graph, and not yet code.
        object input = result.TrackedSteps["Rules"].Single().Outputs.Single().Value;
        Assert.AreEqual("ReadRule", input.GetType().Name);
    }
}
