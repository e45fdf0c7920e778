namespace RGtd.Tests;

[TestClass]
public sealed class SettingGridTests
{
    private static readonly StepSize[] OneStepSize = [StepSize.Constant(0.5)];

    [TestMethod]
    public void AnAlgorithmObjectKeepsItsOwnValues()
    {
        Algorithm tdrc = Algorithm.Tdrc(beta: 0.25) with { TraceDecay = 0.5, StepRatio = 2 };
        Algorithm[] algorithms = [Algorithm.RGtd(c: 3), tdrc];
        var grid = new SettingGrid(algorithms) { StepSizes = OneStepSize };
        CollectionAssert.AreEqual(algorithms, grid.Expand().Select(setting => setting.Algorithm).ToArray());
    }

    [TestMethod]
    public void AListOfTheGridReplacesAnObjectsValue()
    {
        Algorithm tdrc = Algorithm.Tdrc(beta: 0.25) with { TraceDecay = 0.5 };
        var grid = new SettingGrid(tdrc) { Algorithms = ["td"], TraceDecays = [0, 0.9], StepSizes = OneStepSize };
        string[] expected = ["td", "td lambda=0.9", "tdrc beta=0.25", "tdrc beta=0.25 lambda=0.9"];
        CollectionAssert.AreEqual(expected, grid.Expand().Select(setting => setting.Algorithm.ToString()).ToArray());
    }
}
