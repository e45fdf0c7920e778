namespace RGtd.Tests;

[TestClass]
public sealed class TableSumTests
{
    [TestMethod]
    public void AGroupOfRowsMayVisitMoreStatesThanATileHolds()
    {
        // Every step pays 1 + x/100 in its state x, and nothing follows. So those are the weights.
        const int States = 500;
        using var scratch = new Scratch();
        IEnumerable<string> features = Enumerable.Range(0, States).Select(state => $"1,{state}\n");
        IEnumerable<string> rows = Enumerable.Range(0, 100_000)
            .Select(row => Invariant($"{row % States},{1 + (row % States / 100.0)},0,1,1\n"));
        string table = scratch.Write("features.csv", "one,x\n" + string.Concat(features));
        string log = scratch.Write("log.csv", "state,reward,next_state,terminated,rho\n" + string.Concat(rows));

        ToolRun solved = ToolRun.Of("solve {} --features {} --gamma 0.9 --json", log, table).Succeeded();

        Expect.Close([1, 0.01], solved.Json["limit"].Numbers(), 1e-9);
    }
}
