namespace RGtd.Tests;

[TestClass]
public sealed class DelimitedTextTests
{
    [TestMethod]
    public void QuotedLineBreaksDoNotHideTheSeparator()
    {
        using var scratch = new Scratch();
        const string Note = "\"a; \"\"b\"\"\nc; d\ne; f\"";
        string log = scratch.Write("log.csv", $"s,sp,r,done,note\n0,1,2,0,{Note}\n1,0,10,1,{Note}\n");

        using LogFile file = LogFile.Open(log);
        Expect.Close([11, 10], Solver.SolveLog(file, 0.9).ClosedForm.Limit, 1e-12);
    }

    [TestMethod]
    [DataRow("")]
    [DataRow("None")]
    [DataRow("-1")]
    [DataRow("[]")]
    [DataRow("[0]")]
    [DataRow("[0 0 0]")]
    public void AnythingMayStandForATerminalStateInAColumnOfLists(string placeholder)
    {
        using var scratch = new Scratch();
        string endings = string.Concat(Enumerable.Repeat($"[0 1],{placeholder},10,1\n", 20));
        string log = scratch.Write("log.csv", $"obs,next_obs,r,done\n{endings}[1 0],[0 1],2,0\n");

        using LogFile file = LogFile.Open(log);
        Expect.Close([11, 10], Solver.SolveLog(file, 0.9).ClosedForm.Limit, 1e-12);
    }
}
