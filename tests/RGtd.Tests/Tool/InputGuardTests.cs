using System.Diagnostics;
using RGtd.Storage;

namespace RGtd.Tests;

[TestClass]
public sealed class InputGuardTests
{
    [TestMethod]
    [DataRow("results.json")]
    [DataRow("runs.csv")]
    [DataRow("report.html")]
    [DataRow("figures/curves-valueError.svg")]
    public void AReportIsRefusedBeforeTheWorkIfItWouldReplaceAUsersFile(string name)
    {
        using var scratch = new Scratch();
        const string Run = "run boyan --algorithm td --step-size 0.01 --out {} --steps";
        ToolRun.Of($"{Run} 10", scratch.Root).Succeeded();
        ToolRun.Of($"{Run} 10", scratch.Root).Succeeded();
        scratch.Write(name, "mine");

        Assert.Contains("is not from a report", ToolRun.Of($"{Run} 1e15", scratch.Root).Error);
        Assert.AreEqual("mine", File.ReadAllText(scratch[name]));
    }

    private const string Log = "state,next_state,reward,done\n0,1,2,0\n1,0,10,1\n";
    private const string Problem = """{"gamma": 0.5, "transitions": "edges.csv", "features": "phi.csv"}""";

    [TestMethod]
    [DataRow("sample {} --steps 5 --out {}", "problem.json", "problem.json")]
    [DataRow("sample {} --steps 5 --out {}", "problem.json", "edges.csv")]
    [DataRow("sample {} --steps 5 --out {}", "problem.json", "phi.csv")]
    [DataRow("run {} --steps 5 --out {}", "results.json", ".")]
    [DataRow("learn {} --gamma 0.9 --save {}", "log.csv", "log.csv")]
    [DataRow("learn {} --gamma 0.9 --features {} --save {}", "log.csv", "phi.csv", "phi.csv")]
    [DataRow("learn {} --gamma 0.9 --features {} --save {}", "log.csv", "types.npz#other", "types.npz")]
    public void NoCommandOverwritesAFileThatItReads(string command, params string[] names)
    {
        using Scratch scratch = Inputs();
        AssertRefused(scratch, () => ToolRun.Of(command, Array.ConvertAll(names, name => scratch[name])));
    }

    [TestMethod]
    [OSCondition(ConditionMode.Exclude, OperatingSystems.Windows)]
    [DataRow("ln log.csv other.csv", "log.csv --save other.csv")]
    [DataRow("ln -s log.csv other.csv", "other.csv --save log.csv")]
    [DataRow("ln -s . here", "log.csv --save here/log.csv")]
    [DataRow("true", "- --save log.csv < log.csv")]
    public void AnInputIsKnownUnderAnyName(string preparation, string arguments)
    {
        using Scratch scratch = Inputs();
        Shell(scratch, preparation).Succeeded();
        AssertRefused(scratch, () => Shell(scratch, $"dotnet '{ChildProcess.Tool}' learn --gamma 0.9 {arguments}"));
    }

    [TestMethod]
    public void AModelMayReplaceTheOneThatItResumes()
    {
        using Scratch scratch = Inputs();
        string model = scratch["model.json"];
        ToolRun.Of("learn {} --gamma 0.9 --step-size 0.1 --save {}", scratch["log.csv"], model).Succeeded();
        ToolRun.Of("learn {} --resume {} --save {}", scratch["log.csv"], model, model).Succeeded();

        Assert.AreEqual(4, ModelFile.Load(model)[0].Updates);
    }

    [TestMethod]
    public void AFileReadEarlierMayBeOverwrittenLater()
    {
        using Scratch scratch = Inputs();
        ToolRun.Of("solve {} --gamma 0.9", scratch["log.csv"]).Succeeded();
        ToolRun.Of("sample toy --steps 5 --out {}", scratch["log.csv"]).Succeeded();

        ProblemFile.Load(scratch["problem.json"]);
        AtomicFile.Write(scratch["problem.json"], stream => stream.WriteByte(1));
    }

    [TestMethod]
    public void AnOutputThatWasNotAnnouncedIsRefusedWhenItIsWritten()
    {
        using Scratch scratch = Inputs();
        using InputGuard guard = InputGuard.Begin();
        ProblemFile.Load(scratch["problem.json"]);

        Expect.Refusal<IOException>(() => AtomicFile.Write(scratch["phi.csv"], _ => { }), "also an input");
    }

    [TestMethod]
    public void AnInputThatHasGrownSinceItWasAnnouncedAsAnOutputIsStillKnown()
    {
        using Scratch scratch = Inputs();
        using InputGuard guard = InputGuard.Begin();
        InputGuard.Writes(scratch["phi.csv"]);
        File.AppendAllText(scratch["phi.csv"], "\n");

        Expect.Refusal<IOException>(() => ProblemFile.Load(scratch["problem.json"]), "also an input");
    }

    private static Scratch Inputs()
    {
        var scratch = new Scratch();
        scratch.Write("log.csv", Log);
        scratch.Write("problem.json", Problem);
        scratch.Write("results.json", Problem);
        scratch.Write("edges.csv", "idstatefrom,idaction,idstateto,probability,reward\n0,0,1,1,3\n1,0,0,1,0\n");
        scratch.Write("phi.csv", "1\n2\n");
        File.Copy(Sample.Path("formats/types.npz"), scratch["types.npz"]);
        return scratch;
    }

    private static void AssertRefused(Scratch scratch, Func<ToolRun> run)
    {
        string[] Contents() => [.. Directory.GetFiles(scratch.Root).Order().Select(File.ReadAllText)];
        string[] before = Contents();
        ToolRun result = run();

        Assert.AreEqual(2, result.Code, result.Error);
        Assert.Contains("would be overwritten", result.Error);
        Assert.IsEmpty(result.Output);
        CollectionAssert.AreEqual(before, Contents());
    }

    private static ToolRun Shell(Scratch scratch, string line)
    {
        var start = new ProcessStartInfo("sh", ["-c", line])
        {
            WorkingDirectory = scratch.Root,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using Process process = Process.Start(start)!;
        Task<string> error = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return new(process.ExitCode, output, error.Result);
    }
}
