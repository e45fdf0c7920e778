using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace RGtd.Tests;

/// <summary>Beside a warning, a number is right or absent.</summary>
[TestClass]
public sealed class WithheldValueTests
{
    [TestMethod]
    [DataRow("solve {} --gamma 1 --path")]
    [DataRow("solve {} --gamma 1 --lambda 0,0.5 --algorithm td,gtd2")]
    [DataRow("learn {} --gamma 1 --step-size 0.01")]
    public void NoPartOfTheOutputHasAValueThatDoesNotExist(string command)
    {
        // Half of the episodes fall into state 1, which pays 1 for ever.
        using var scratch = new Scratch();
        static string Episode(int number) => number % 2 == 0
            ? $"{number},0,3,2,1,0\n"
            : $"{number},0,0,1,0,0\n{number},1,1,1,0,0\n{number},1,1,1,0,1\n";
        string rows = string.Concat(Enumerable.Range(0, 200).Select(Episode));
        string path = scratch.Write("log.csv", $"episode,s,r,sp,terminated,truncated\n{rows}");

        string json = ToolRun.Of($"{command} --json", path).Succeeded().Output;

        Assert.MatchesRegex(new Regex("RGTD(203|505)"), json);
        Assert.DoesNotMatchRegex(new Regex(@"""(startValue|estimate)"": *-?\d"), json);
    }

    [TestMethod]
    [DataRow(0)]
    [DataRow(1)]
    public void WithTracesTheImprovementIsTheValueLessTheBehaviors(int seed)
    {
        using var scratch = new Scratch();
        var scribe = new Scribe(seed);
        List<Step> steps = scribe.Play();
        string path = scribe.Write(scratch, steps.Select(scribe.Labelled));
        string Printed(string decays) => ToolRun.Of($"solve {{}} --gamma 0.9 --lambda {decays}", path).Succeeded().Output;

        string both = Printed("0,0.9");

        foreach (string decay in (string[])["0", "0.9"])
        {
            double[] alone = Numbers(Printed(decay), @"(?s)start value +(\S+).*improvement +(\S+) over the behavior's (\S+):");
            double[] inTable = Numbers(both, $@"(?m)^{decay} +(\S+) +\S+ to \S+ +(\S+) +(\S+)");
            Expect.Identical(alone, inTable);
            Assert.AreEqual(alone[0] - alone[2], alone[1], delta: 0.002);
            Assert.AreEqual(History.Value(steps, onPolicy: true), alone[2], delta: 0.003 * alone[2]);
        }

        JsonArray traces = Scribe.Solve(path, "--lambda 0,0.9").Json["traces"]!.AsArray();
        Assert.AreEqual(History.Value(steps), (double)traces[0]!["startValue"]!["estimate"]!, 1e-6);
        Assert.AreEqual(WithTraces(steps, 0.9), (double)traces[1]!["startValue"]!["estimate"]!, 1e-6);
    }

    private static double[] Numbers(string text, string pattern)
    {
        Assert.MatchesRegex(new Regex(pattern), text);
        IEnumerable<Group> groups = Regex.Match(text, pattern).Groups.Values.Skip(1);
        return [.. groups.Select(group => (double)JsonNode.Parse(group.Value)!)];
    }

    /// <summary>LSTD(λ), with the trace e ← ρ (γ λ e + φ).</summary>
    private static double WithTraces(List<Step> steps, double decay)
    {
        bool isNumbered = steps[0].State.Length == 1;
        int count = isNumbered ? (int)steps.Max(step => step.State[0]) + 1 : steps[0].State.Length;
        Column Features(double[] state) =>
            Column.Build.Dense(count, i => !isNumbered ? state[i] : i == state[0] ? 1 : 0);
        Matrix left = Matrix.Build.Dense(count, count);
        Column right = Column.Build.Dense(count);
        Column trace = Column.Build.Dense(count);
        foreach (Step step in steps)
        {
            Column here = Features(step.State);
            trace = step.Target / step.Behavior * (((step.Time == 0 ? 0 : History.Gamma * decay) * trace) + here);
            left += trace.OuterProduct(here - ((step.Terminated ? 0 : History.Gamma) * Features(step.Next)));
            right += step.Reward * trace;
        }

        Column weights = left.Solve(right);
        return steps.Where(step => step.Time == 0).Average(step => weights * Features(step.State));
    }
}
