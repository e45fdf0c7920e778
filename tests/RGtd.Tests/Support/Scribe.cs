using System.Text.Json.Nodes;

namespace RGtd.Tests;

/// <summary>Writes steps as rows, under names and in a format that a seed chooses, and solves the file.</summary>
internal sealed class Scribe
{
    private readonly int _seed;

    public Scribe(int seed)
    {
        _seed = seed;
        Random = new(seed);
        State = Any("obs", "observation", "observations", "state");
        Action = Any("action", "actions", "act");
        Reward = Any("reward", "rewards", "rew");
        Terminated = Any("terminated", "terminals", "terminations");
        Truncated = Any("truncated", "timeouts", "truncations");
        Episode = Any("episode", "episode_id", "trajectory");
        Time = Any("t", "step", "timestep");
    }

    public Random Random { get; }

    public string State { get; }

    public string Next => $"next_{State}";

    public string Action { get; }

    public string Reward { get; }

    public string Terminated { get; }

    public string Truncated { get; }

    public string Episode { get; }

    public string Time { get; }

    /// <summary>Every seven seeds have every format, and every two have both kinds of state.</summary>
    public string Format => TableWriter.Formats[_seed % TableWriter.Formats.Length];

    public bool HasVectors => _seed % 2 == 1;

    public T Any<T>(params T[] choices) => choices[Random.Next(choices.Length)];

    public List<Step> Play(int timeLimit = int.MaxValue) =>
        new History(_seed, HasVectors) { TimeLimit = timeLimit }.Play();

    /// <summary>A step with its flags, but with no label and no next state.</summary>
    public Row Bare(Step step) => new()
    {
        [State] = step.State,
        [Action] = [step.Action],
        [Reward] = [step.Reward],
        [Terminated] = [step.Terminated ? 1 : 0],
        [Truncated] = [step.Truncated ? 1 : 0],
        ["target_prob"] = [step.Target],
        ["behavior_prob"] = [step.Behavior],
    };

    public Row WithNext(Step step) => Bare(step).With(Next, step.Next);

    public Row Labelled(Step step) => WithNext(step).With(Episode, step.Episode);

    public Row Timed(Step step) => Labelled(step).With(Time, step.Time);

    public string Write(Scratch scratch, IEnumerable<Row> rows) =>
        TableWriter.Write(scratch[$"log.{Format}"], [.. rows]);

    /// <summary>With so large a c, the estimate is LSTD's.</summary>
    public static ToolRun Solve(string path, string options = "", double gamma = History.Gamma) =>
        ToolRun.Of(Invariant($"solve {{}} --gamma {gamma} --c 1e14 --json {options}"), path);

    public static JsonNode StartValue(ToolRun run) => run.Succeeded().Json["startValue"]!;

    /// <summary>Asserts that a run has the value.</summary>
    public static void AssertValue(double expected, ToolRun run) =>
        Expect.Close([expected], [(double)StartValue(run)["estimate"]!], 1e-6);

    /// <summary>Asserts that a log is refused, and that the first finding names a remedy, which works.</summary>
    public static void AssertRemedy(
        string path, string remedy, double expected, string options = "", double gamma = History.Gamma)
    {
        ToolRun refused = Solve(path, options, gamma);
        Assert.AreEqual(2, refused.Code, refused.Output);
        Assert.Contains(remedy, refused.Error.Split("\nAlso, ")[0]);
        AssertValue(expected, Solve(path, $"{options} {remedy}", gamma));
    }
}
