namespace RGtd.Tests;

/// <summary>A table means the same however its names are spelled, and whatever stands around it.</summary>
[TestClass]
public sealed class SameTableTests
{
    [TestMethod]
    [DataRow("l\u00E9ger", "le\u0301ger")]
    [DataRow("Vie\u0323\u0302t", "Vi\u1EC7t")]
    [DataRow("\uD55C\uAE00\uAC00", "\u1112\u1161\u11AB\u1100\u1173\u11AF\u1100\u1161")]
    [DataRow("\u30AC", "\u30AB\u3099")]
    [DataRow("SE\u0301VE\u0300RE", "s\u00E9v\u00E8re")]
    public void ANameMatchesInAnyUnicodeFormAndLetterCase(string inLog, string inTable)
    {
        string log = $"s,a,{inLog},mu\n{inLog},Go,3,0.5\n{inLog},Stay,1,0.5\n";
        ToolRun run = Solve(log, $"state,go,stay\n{inTable},0.75,0.25\n", $"--column reward={inTable}");
        Expect.Close([(0.75 * 3) + 0.25], run.Succeeded().Json["limit"].Numbers(), 1e-12);
    }

    [TestMethod]
    public void LetterCaseCountsWhereTwoNamesDifferOnlyByIt()
    {
        const string Policy = "state,go,stay\nab,1,0\nAB,0,1\n";
        ToolRun exact = Solve("s,a,r,mu\nAB,go,3,0.5\nAB,stay,1,0.5\n", Policy);
        Expect.Close([1], exact.Succeeded().Json["limit"].Numbers(), 1e-12);
        Assert.Contains("'Ab' is not a state", Solve("s,a,r,mu\nAb,go,3,0.5\n", Policy).Error);
    }

    [TestMethod]
    [DataRow("state,go,stay,why\nlow,0.75,0.25,ask first\n")]
    [DataRow("Export,policy\nstate,go,stay\nlow,0.75,0.25\n")]
    [DataRow("state,Notes,go,stay\nlow,,0.75,0.25\n")]
    public void APolicyTableMayHaveRemarks(string policy)
    {
        ToolRun run = Solve("s,a,r,mu\nlow,go,3,0.5\nlow,stay,1,0.5\n", policy);
        Expect.Close([2.5], run.Succeeded().Json["limit"].Numbers(), 1e-12);
    }

    [TestMethod]
    [DataRow("s,a,r,mu\nlow,go,3,0.5\nlow,go,1,0.5\nTotal,,4,1\n", "line 4", "row of totals")]
    [DataRow("s,a,r,mu\nlow,go,3,0.5\nGrand Total:\n", "line 3", "row of totals")]
    [DataRow("s,a,r,mu\nname,name,EUR,%\nlow,go,3,0.5\n", "below the header", "row of units")]
    public void ARowOfTotalsOrOfUnitsIsCalledThat(string log, string place, string name)
    {
        const string Policy = "state,go,stay\nlow,1,0\n";
        Expect.Mentions(Solve(log, Policy).Error, place, name);
        Expect.Mentions(Solve(log, Policy, "--filler -999").Error, place, name);
    }

    [TestMethod]
    public void TotalsThatCouldPassForAStateAreRefusedUnlessThatStateOccursEarlier()
    {
        static ToolRun Run(string log) =>
            ToolRun.WithInput(System.Text.Encoding.UTF8.GetBytes(log), "solve - --gamma 0");
        Expect.Mentions(Run("s,r\nlow,3\nhigh,1\nTotal,4\n").Error, "line 4", "row of totals");
        Run("s,r\ntotal,3\npartial,1\ntotal,4\n").Succeeded();
    }

    [TestMethod]
    public void APolicysRowOfTotalsIsCalledThat() => Assert.Contains(
        "row of totals", Solve("s,a,r,mu\nlow,go,3,0.5\n", "state,go,stay\nlow,1,0\nhigh,1,0\nTotal,2,0\n").Error);

    [TestMethod]
    public void ARefusalNamesItsLimit()
    {
        string titles = string.Concat(Enumerable.Repeat("title,text\n", 101));
        const string Log = "s,a,r,mu\nlow,go,3,0.5\n";
        const string Policy = "state,go,stay\nlow,1,0\n";
        Assert.Contains("limit is 100 rows above a header", Solve(titles + Log, Policy).Error);
        Assert.Contains("limit is 100 rows above a header", Solve(Log, titles + Policy).Error);

        string deep = $$"""{"s": 0, "r": 1, "x": {{new string('[', 16)}}{{new string(']', 16)}}}""";
        Assert.Contains("limit of 16 levels", Solve($"{deep}\n{deep}\n", Policy).Error);

        using var scratch = new Scratch();
        using (FileStream sparse = File.Create(scratch["model.json"]))
        {
            sparse.SetLength((1L << 30) + 1);
        }

        Expect.Refusal<InvalidDataException>(() => ModelFile.Load(scratch["model.json"]), "limit of 1 GiB");
    }

    private static ToolRun Solve(string log, string policy, string options = "")
    {
        using var scratch = new Scratch();
        string command = $"solve {{}} --gamma 0 --target-policy {{}} --json {options}";
        return ToolRun.Of(command, scratch.Write("log.csv", log), scratch.Write("policy.csv", policy));
    }
}
