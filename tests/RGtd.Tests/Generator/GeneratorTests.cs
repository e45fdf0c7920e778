using System.Globalization;
using Microsoft.CodeAnalysis;

namespace RGtd.Tests;

[TestClass]
public sealed class GeneratorTests
{
    private const string Encode = "static void Encode(in int s, Span<double> f) => f[s] = 1;";

    /// <summary>What the generator writes again after an edit.</summary>
    public enum Redone
    {
        Nothing,
        Problem,
        ProblemAndKernel,
    }

    [TestMethod]
    [DataRow("P", "[A] partial class P { # }")]
    [DataRow("N.M.P", "namespace N.M { [A] static partial class P { # } }")]
    [DataRow("O<string>.I.P<int>", "partial class O<T> where T : class { internal partial struct I { [A] internal partial record P<U> { # } } }")]
    [DataRow("@class.@int", "namespace @class { [A] readonly partial record struct @int { # } }")]
    [DataRow("P", "[A] partial class P { static void Encode(int s, Span<double> f) => f[s] = 1; } [A] partial class p { # } [A] partial class P<T> : P { # }")]
    [DataRow("X.P", "class Kernel { } class Unsafe { } class Vector512 { } namespace X { class RGtd { } class System { } [A] partial class P { # } }")]
    public void ADeclaredProblemLearnsOnItsOwnKernel(string type, string declaration)
    {
        // Two TD updates by hand: θ[0] = 0.5·4 = 2, then θ[1] = 0.5·(1 + 0.5·2) = 1.
        string source = $$"""
            using RGtd;
            #pragma warning disable CS8981
            var learner = {{type}}.CreateLearner(Algorithm.Td(), StepSize.Constant(0.5), new() { Kernel = KernelChoice.Specialized });
            learner.Update(0, 4, 99, terminated: true);
            learner = {{type}}.ResumeLearner(learner.GetState());
            learner.Update(1, 1, 0);
            return (int)(10 * learner.Value(0) + learner.Value(1));
            {{declaration.Replace("[A]", "[GtdProblem(Features = 19, Discount = 0.5)]", StringComparison.Ordinal).Replace("#", Encode, StringComparison.Ordinal)}}
            """;
        var compiled = new Compiled(source);
        Assert.AreEqual(21, compiled.Run());
        Assert.ContainsSingle(compiled.Result.GeneratedSources.Where(file => file.HintName.StartsWith("Kernel-", StringComparison.Ordinal)));
    }

    [TestMethod]
    public void PublicProblemsWithLessVisibleStatesCompileWithDocComments() => Assert.AreEqual(3, new Compiled("""
        using RGtd;
        return Hidden.Count() + Open.CreateLearner(Algorithm.Td(), StepSize.Constant(1)).Weights.Length + Inside.CreateLearner(Algorithm.Td(), StepSize.Constant(1)).Weights.Length;
        /// <summary>A state that only the problem sees.</summary>
        [GtdProblem(Features = 1, Discount = 0)] public partial class Hidden { struct S; static void Encode(in S s, Span<double> f) { } internal static int Count() => CreateLearner(Algorithm.Td(), StepSize.Constant(1)).Weights.Length; }
        /// <summary>A public state.</summary>
        [GtdProblem(Features = 1, Discount = 1)] public partial class Open { static void Encode(in (string? Name, int[] Counts) s, Span<double> f) { } }
        /// <summary>An internal state.</summary>
        [GtdProblem(Features = 1, Discount = 1e-9)] public partial class Inside { static void Encode(in List<Stock> s, Span<double> f) { } }
        record Stock;
        """).Run());

    [TestMethod]
    public void AnAssemblyCanAskForSizesAlone() => Assert.AreEqual(2, new Compiled("""
        using RGtd;
        [assembly: GtdKernels(21, 22), GtdKernels(new[] { 22 })]
        return new[] { 21, 22, 23 }.Count(size => new Learner(size, 0.9, Algorithm.Td(), StepSize.Constant(1)).Kernel.IsSpecialized);
        """).Run());

    [TestMethod]
    [DataRow("RGTD001", "P", "[GtdProblem(Features = 2, Discount = 1)] class P { # }")]
    [DataRow("RGTD001", "Outer", "class Outer { [GtdProblem(Features = 2, Discount = 1)] partial class P { # } }")]
    [DataRow("RGTD002", "Features = 0", "[GtdProblem(Features = 0, Discount = 1)] partial class P { # }")]
    [DataRow("RGTD002", "GtdProblem(Discount = 1)", "[GtdProblem(Discount = 1)] partial class P { # }")]
    [DataRow("RGTD002", "-3", "[assembly: GtdKernels(2, -3)]")]
    [DataRow("RGTD003", "Discount = 1.5", "[GtdProblem(Features = 2, Discount = 1.5)] partial class P { # }")]
    [DataRow("RGTD003", "Discount = double.NaN", "[GtdProblem(Features = 2, Discount = double.NaN)] partial class P { # }")]
    [DataRow("RGTD003", "GtdProblem(Features = 2)", "[GtdProblem(Features = 2)] partial class P { # }")]
    [DataRow("RGTD004", "P", "[GtdProblem(Features = 2, Discount = 1)] partial class P { }")]
    [DataRow("RGTD004", "Encode", "[GtdProblem(Features = 2, Discount = 1)] partial class P { void Encode(in int s, Span<double> f) { } }")]
    [DataRow("RGTD004", "Encode", "[GtdProblem(Features = 2, Discount = 1)] partial class P { static void Encode(in int s, Span<float> f) { } }")]
    [DataRow("RGTD004", "Encode", "[GtdProblem(Features = 2, Discount = 1)] partial class P { # static void Encode(in long s, Span<double> f) { } }")]
    [DataRow("RGTD005", "65", "[assembly: GtdKernels(65)]")]
    [DataRow("RGTD006", "Start", "[GtdProblem(Features = 2, Discount = 1)] partial class P { # static int Start(Random r) => 0; }")]
    [DataRow("RGTD006", "Step", "[GtdProblem(Features = 2, Discount = 1)] partial class P { # static int Start(Random r) => 0; static int Step(in int s, Random r) => 0; }")]
    [DataRow("RGTD007", "CreateLearner", "[GtdProblem(Features = 2, Discount = 1)] partial class P { # int CreateLearner; }")]
    [DataRow("RGTD008", "P", "[GtdProblem(Features = 2, Discount = 1)] file partial class P { # }")]
    [DataRow("RGTD017", "Actions=1", "[GtdProblem(Features=2, Actions=1, Discount=1)] partial class P { # ACTS }")]
    [DataRow("RGTD017", "TimeLimit=0", "[GtdProblem(Features=2, TimeLimit=0, Discount=1)] partial class P { # }")]
    [DataRow("RGTD004", "Encode", "[GtdProblem(Features = 2, Active = 1, Discount = 1)] partial class P { # }")]
    [DataRow("RGTD006", "P", "[GtdProblem(Features = 2, Actions = 2, Discount = 1)] partial class P { # }")]
    [DataRow("RGTD006", "Step", "[GtdProblem(Features = 2, Discount = 1)] partial class P { # ACTS }")]
    public void AMistakeGetsOneDocumentedDiagnosticAtItsPlace(string id, string place, string declaration)
    {
        const string Acts =
            "static int Start(Random r) => 0; static Outcome<int> Step(in int s, int a, Random r) => new(0, 0);";
        string source = "using RGtd;\n" + declaration.Replace("#", Encode, StringComparison.Ordinal)
            .Replace("ACTS", Acts, StringComparison.Ordinal);
        Diagnostic finding = Assert.ContainsSingle(new Compiled(source).Findings);
        Assert.AreEqual((id, place), (finding.Id, source.Substring(finding.Location.SourceSpan.Start, finding.Location.SourceSpan.Length)));
        Assert.Contains($"| {id} |", File.ReadAllText(Path.Combine(ManualPage.Root, "docs/generator.md")));
    }

    [TestMethod]
    public void ASizeTooLargeToUnrollStillLearnsOnceItsWarningIsSilenced() => Assert.AreEqual(0, new Compiled($$"""
        using RGtd;
        return P.CreateLearner(Algorithm.Td(), StepSize.Constant(1)).Kernel.IsSpecialized ? 1 : 0;
        #pragma warning disable RGTD005
        [GtdProblem(Features = 500, Discount = 1)] partial class P { {{Encode}} }
        """).Run());

    [TestMethod]
    [DataRow("f[s] = 1", "f[s] = 2", Redone.Nothing)]
    [DataRow("[GtdProblem", "// A comment moves everything down.\n[GtdProblem", Redone.Nothing)]
    [DataRow("Discount = 0.5", "Discount = 0.6", Redone.Problem)]
    [DataRow("Features = 3", "Features = 4", Redone.ProblemAndKernel)]
    public void AnEditRunsOnlyTheStepsThatItAffects(string before, string after, Redone redone)
    {
        const string Source = $$"""
            using RGtd;
            [assembly: GtdKernels(2)]
            [GtdProblem(Features = 3, Discount = 0.5)] partial class P { {{Encode}} }
            """;
        string edited = Source.Replace(before, after, StringComparison.Ordinal);
        GeneratorRunResult result = new Compiled(edited, before: new(Source)).Result;

        static int Changes(IEnumerable<IncrementalGeneratorRunStep> steps) => steps
            .SelectMany(step => step.Outputs)
            .Count(output => output.Reason is not (IncrementalStepRunReason.Cached or IncrementalStepRunReason.Unchanged));

        int problems = redone == Redone.Nothing ? 0 : 1;
        int kernels = redone == Redone.ProblemAndKernel ? 1 : 0;
        Assert.AreEqual(problems, Changes(result.TrackedSteps["Problems"]));
        Assert.AreEqual(kernels, Changes(result.TrackedSteps["Sizes"]));
        Assert.AreEqual(problems + kernels, Changes(result.TrackedOutputSteps.SelectMany(pair => pair.Value)));
    }

    [TestMethod]
    public void TheOutputIsTheSameInAnyBuildCulture()
    {
        static string Generated(CultureInfo culture)
        {
            CultureInfo.CurrentCulture = culture;
            return string.Concat(new Compiled($$"""[RGtd.GtdProblem(Features = 9, Discount = 1.5e-5)] partial class P { {{Encode}} }""").Result.GeneratedSources.Select(file => file.HintName + file.SourceText));
        }

        var odd = new CultureInfo("") { NumberFormat = new() { NumberDecimalSeparator = ",", NegativeSign = "−", PositiveSign = "⁺" } };
        Assert.AreEqual(Generated(odd), Generated(CultureInfo.InvariantCulture));
    }
}
