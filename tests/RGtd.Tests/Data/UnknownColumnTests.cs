using System.Diagnostics;
using System.Text.RegularExpressions;

namespace RGtd.Tests;

/// <summary>A column that matters is known by what it holds, whatever it is called.</summary>
[TestClass]
public sealed class UnknownColumnTests
{
    [TestMethod]
    [DataRow(0, "quit", false)]
    [DataRow(2, "x3", true)]
    [DataRow(4, "lost", true)]
    [DataRow(5, "gone", true)]
    public void AFlagOfTerminationIsKnownByWhatFollowsIt(int seed, string name, bool hasLabels)
    {
        using var scratch = new Scratch();
        var scribe = new Scribe(seed);
        List<Step> steps = scribe.Play();
        Row Written(Step step) => (hasLabels ? scribe.Labelled(step) : scribe.Bare(step))
            .Without(scribe.Terminated, scribe.Truncated, scribe.Next)
            .With(name, step.Terminated);
        string path = scribe.Write(scratch, steps.Select(Written));
        Scribe.AssertRemedy(path, $"--column terminated={name}", History.Value(steps));
    }

    [TestMethod]
    public void EndsThatAreNotFlaggedAsTruncatedAreAskedAbout()
    {
        using var scratch = new Scratch();
        var scribe = new Scribe(0);
        List<Step> steps = scribe.Play(timeLimit: 9);
        string path = scribe.Write(scratch, steps.Select(step => scribe.Labelled(step).Without(scribe.Terminated)));
        Scribe.AssertRemedy(path, "--episode-end terminated", History.Value(steps));
    }

    [TestMethod]
    [DataRow(0)]
    [DataRow(3)]
    public void TheLabelOfInterleavedEpisodesIsKnownByItsEnds(int seed)
    {
        using var scratch = new Scratch();
        var scribe = new Scribe(seed);
        List<Step> steps = scribe.Play();
        IEnumerable<Step> mixed = steps.OrderBy(step => step.Time);
        string path = scribe.Write(scratch, mixed.Select(step => scribe.Bare(step).With("bed", 3 * step.Episode)));
        Scribe.AssertRemedy(path, "--column episode=bed", History.Value(steps));
    }

    [TestMethod]
    [DataRow(0)]
    [DataRow(1)]
    public void ARatioIsKnownByItsMean(int seed)
    {
        using var scratch = new Scratch();
        var scribe = new Scribe(seed);
        List<Step> steps = scribe.Play();
        Row Written(Step step) => Unweighted(scribe, step).With("x7", step.Target / step.Behavior);
        Scribe.AssertRemedy(scribe.Write(scratch, steps.Select(Written)), "--column rho=x7", History.Value(steps));
    }

    [TestMethod]
    public void AnOwnersIdWhoseMeanIsOneIsNoRatio()
    {
        using var scratch = new Scratch();
        int[] users = [0, 0, 0, 1, 1, 3, 0, 3];
        string rows = string.Concat(Enumerable.Range(0, 40).Select(row => Invariant($"{users[row / 5]},{row}\n")));
        Scribe.AssertValue(19.5, Scribe.Solve(scratch.Write("log.csv", $"user_id,r\n{rows}"), gamma: 0));
    }

    [TestMethod]
    [DataRow("n")]
    [DataRow("n_users")]
    [DataRow("patient_count")]
    public void ANumberThatEachEpisodeKeepsMayBeItsCount(string name)
    {
        using var scratch = new Scratch();
        var scribe = new Scribe(0);
        List<Step> steps = scribe.Play();
        static int CountOf(Step step) => 3 - (step.Episode % 3);
        string path = scribe.Write(scratch, steps.Select(step => scribe.Labelled(step).With(name, CountOf(step))));
        List<Step> copies = [.. steps.SelectMany(step => Enumerable.Repeat(step, CountOf(step)))];
        Scribe.AssertRemedy(path, $"--column count={name}", History.Value(copies));
    }

    [TestMethod]
    [DataRow(0, "new", "old")]
    [DataRow(2, "q1", "q0")]
    public void SoAreTwoProbabilitiesByTheMeanOfTheirRatio(int seed, string target, string behavior)
    {
        using var scratch = new Scratch();
        var scribe = new Scribe(seed);
        List<Step> steps = scribe.Play();
        Row Written(Step step) => Unweighted(scribe, step).With(behavior, step.Behavior).With(target, step.Target);
        string remedy = $"--column target_prob={target} --column behavior_prob={behavior}";
        Scribe.AssertRemedy(scribe.Write(scratch, steps.Select(Written)), remedy, History.Value(steps));
    }

    [TestMethod]
    [DataRow("has left")]
    [DataRow("it's $(echo over); `echo` > x")]
    [DataRow("\"gone\", or * \\ lost!")]
    [OSCondition(ConditionMode.Exclude, OperatingSystems.Windows)]
    public void ASuggestedOptionReachesTheToolUnchangedThroughAShell(string name)
    {
        using var scratch = new Scratch();
        var scribe = new Scribe(0);
        List<Step> steps = scribe.Play();
        Row Written(Step step) => scribe.Labelled(step).Without(scribe.Terminated).With(name, step.Terminated);
        string path = TableWriter.Write(scratch["log.npz"], [.. steps.Select(Written)]);
        string refusal = (string)Scribe.Solve(path).Json["error"]!["message"]!;

        string option = Regex.Match(refusal, @"give (--column .*)\. If episodes").Groups[1].Value;
        string[] words = WordsOf(option, scratch.Root);

        Assert.HasCount(2, words, refusal);
        Assert.HasCount(1, Directory.GetFiles(scratch.Root));
        string[] command = ["solve", path, "--gamma=0.9", "--c=1e14", "--json", .. words];
        Scribe.AssertValue(History.Value(steps), ToolRun.OfArguments(command));
    }

    private static Row Unweighted(Scribe scribe, Step step) =>
        scribe.Labelled(step).Without("target_prob", "behavior_prob");

    /// <summary>The arguments that a POSIX shell makes of a text.</summary>
    private static string[] WordsOf(string text, string folder)
    {
        var start = new ProcessStartInfo("sh", ["-c", $@"printf '%s\n' {text}"])
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
        };
        using Process shell = Process.Start(start)!;
        return shell.StandardOutput.ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries);
    }
}
