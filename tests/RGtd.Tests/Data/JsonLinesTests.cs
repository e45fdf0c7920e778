namespace RGtd.Tests;

[TestClass]
public sealed class JsonLinesTests
{
    private const string Batch = """
        {"type": "SampleBatch", "eps_id": [7, 7], "obs": [[1, 2], [3, 4]], "rewards": [5, 6], "infos": [{}, {"a": 1}]}
        """;

    [TestMethod]
    public void EachStepOfABatchIsARow()
    {
        Read(Batch, "eps_id", "obs_1", "rewards", "infos.a").Are("7|2|5|", "7|4|6|1");
        Read($"{Batch}\n{Batch}", "rewards").Are("5", "6", "5", "6");
        Read("""{"obs": [[1, 2]], "rewards": [5]}""", "obs_1", "rewards").Are("2|5");
        Read($$$"""{"type": "MultiAgentBatch", "policy_batches": {"only": {{{Batch}}} }}""", "rewards").Are("5", "6");
    }

    [TestMethod]
    [DataRow("rews", "episode")]
    [DataRow("rewards", "episodes")]
    [DataRow("r", "epid")]
    public void ABatchKnowsTheSameNamesAsATable(string reward, string episode)
    {
        string batch = $$"""{"{{episode}}": 7, "s": [0, 1], "{{reward}}": [2, 10], "done": [false, true]}""";
        using var scratch = new Scratch();
        using LogFile log = LogFile.Open(scratch.Write("log.jsonl", batch + "\n"));

        Assert.AreEqual(episode, log.Reading.Columns["episode"]);
        Expect.Close([2 + (0.9 * 10), 10], Solver.SolveLog(log, 0.9).ClosedForm.Limit, 1e-9);
    }

    [TestMethod]
    public void ARowWithItsRewardInAListIsNoBatch() =>
        Read("""{"obs": [0.5], "reward": [2]}""", "obs_0", "reward_0").Are("0.5|2");

    [TestMethod]
    [DataRow("""{"type": "SampleBatch", "obs": "BCJNGGhAjwAAAAAAAAC3jAAAAFKABZWE", "rewards": [1]}""", "unpack")]
    [DataRow("""{"obs": "BCJNGGhAjwAAAAAAAAC3jAAAAFKABZWE", "rewards": 1}""", "unpack_if_needed")]
    [DataRow("""{"type": "SampleBatch", "obs": [1, 2, 3], "rewards": [1, 2]}""", "obs: this must be a list of 2")]
    [DataRow("""{"type": "MultiAgentBatch", "policy_batches": {"a": {}, "b": {}}}""", "one policy")]
    public void ABatchThatCannotBeReadIsRefusedWithTheReason(string line, string reason) =>
        Expect.Refusal<InvalidDataException>(() => Read(line), reason);

    [TestMethod]
    public void ANullOrAbsentValueIsBlank()
    {
        const string Lines = """
            {"done": null, "rho": null}
            {"done": true, "TimeLimit.truncated": true}
            {"reward": 1}
            """;
        Read(Lines, "done", "rho", "TimeLimit.truncated").Are("||", "true||true", "||");
    }

    [TestMethod]
    [DataRow(""", "next_obs": NaN""")]
    [DataRow(""", "next_obs": null""")]
    [DataRow(""", "next_obs": []""")]
    [DataRow(""", "next_obs": {}""")]
    [DataRow(""", "next_obs": [0]""")]
    [DataRow(""", "next_obs": [NaN, null, NaN]""")]
    [DataRow(""", "next_obs": "the end" """)]
    [DataRow("")]
    public void WhateverStandsForATerminalStateDoesNotMatter(string placeholder)
    {
        string terminal = $$"""{"obs": [0, 1], "reward": 10, "terminated": true{{placeholder}}}""";
        const string Step = """{"obs": [1, 0], "reward": 2, "terminated": false, "next_obs": [0, 1]}""";
        using var scratch = new Scratch();
        using LogFile log = LogFile.Open(scratch.Write("log.jsonl", $"{terminal}\n{Step}\n{terminal}\n"));

        Expect.Close([2 + (0.9 * 10), 10], Solver.SolveLog(log, 0.9).ClosedForm.Limit, 1e-9);
    }

    [TestMethod]
    public void AKnownKeyThatComesLateIsNotDropped()
    {
        string early = string.Concat(Enumerable.Repeat("{\"reward\": 1}\n", 1000));
        Read(early + """{"reward": 1, "done": true}""", "done").Are([.. Enumerable.Repeat("", 1000), "true"]);
    }

    [TestMethod]
    public void ANameIsTheSameWithAndWithoutEscapes() =>
        Read("{\"obs\": \"h\\u00f6he\"}\n{\"obs\": \"höhe\"}", "obs").Are("höhe", "höhe");

    private static RowsRead Read(string text, params string[] columns)
    {
        using var scratch = new Scratch();
        return RowsRead.Of(scratch.Write("log.jsonl", text), columns);
    }
}
