using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace RGtd.Tests;

/// <summary>Gives a user's fields and types every name that occurs in generated code.</summary>
[TestClass]
public sealed class UsersNamesTests
{
    // The program's own names, and those that the generator is documented to add.
    private static readonly string[] Taken =
        ["R", "Own", "weights", "trace", "Update", "CreateAlgorithm", "RGtd", "System", "global", "__RunAsWritten", "_"];

    [TestMethod]
    public void NoFieldsNameBreaksTheGeneratedCode()
    {
        string[] names = [.. GeneratedNames().DistinctBy(name => name.TrimStart('_'))];
        CollectionAssert.IsSubsetOf((string[])["BodyShape", "StepColumn", "Unsafe"], names);

        string fields = string.Concat(names.Select(name => $"internal double @{name};"));
        Assert.AreEqual(1, new Compiled(Program(fields, types: "")).Run());
    }

    [TestMethod]
    public void NoTypesNameDoes()
    {
        string types = string.Concat(GeneratedNames().Select(name => $"class @{name} {{ }}"));
        Assert.AreEqual(1, new Compiled(Program(members: types, types)).Run());
    }

    /// <summary>One step of TD with a reward of 1 and a step size of 1 gives a weight of 1.</summary>
    private static string Program(string members, string types) => $$"""
        #pragma warning disable CS0649, CS8981, CS0436
        [assembly: global::RGtd.GtdKernels(1)]
        global::RGtd.Algorithm rule = Own.R.CreateAlgorithm() with { TraceDecay = 0.5 };
        global::RGtd.Learner learner = new(1, 0, rule, global::RGtd.StepSize.Constant(1));
        learner.Update([1], 1, [0]);
        return (int)learner.Weights[0];
        {{types}}
        namespace Own
        {
            [global::RGtd.Rules.GtdRule("names")]
            partial struct R
            {
                [global::RGtd.Rules.Weights] global::RGtd.Rules.Vector weights;
                [global::RGtd.Rules.Trace] global::RGtd.Rules.Vector trace;
                {{members}}
                void Update(in global::RGtd.Rules.Step s)
                {
                    trace = s.TraceDecay * s.LastDiscount * trace + s.Features;
                    weights += s.StepSize * (s.Reward - global::RGtd.Rules.Vector.Dot(weights, s.Features)) * trace;
                }
            }
        }
        """;

    private static IEnumerable<string> GeneratedNames()
    {
        Kernels.RuleRegistry.BeginScope();
        IEnumerable<string> names =
            from source in new Compiled(Program(members: "", types: "")).Result.GeneratedSources
            from token in source.SyntaxTree.GetRoot().DescendantTokens()
            where token.IsKind(SyntaxKind.IdentifierToken)
            select token.ValueText;
        return names.Except(Taken);
    }
}
