using System.Diagnostics;

namespace RGtd.Tests;

[TestClass]
public sealed class InterruptTests
{
    [TestMethod]
    [OSCondition(ConditionMode.Exclude, OperatingSystems.Windows)]
    public void ASignalDuringASaveLeavesOnlyTheOldFile()
    {
        using var scratch = new Scratch();
        string log = scratch.Write("log.csv.gz", "old");
        string[] arguments = [ChildProcess.Tool, "sample", "toy", "--steps", "200000000", "--out", log];
        using Process tool = Process.Start(new ProcessStartInfo("dotnet", arguments) { RedirectStandardError = true })!;
        SpinWait.SpinUntil(() => tool.HasExited || Directory.GetFiles(scratch.Root).Length > 1);

        using Process signal = Process.Start("sh", ["-c", Invariant($"kill -TERM {tool.Id}")]);
        tool.WaitForExit();

        Assert.AreEqual(log, Directory.GetFiles(scratch.Root).Single());
        Assert.AreEqual("old", File.ReadAllText(log));
    }
}
