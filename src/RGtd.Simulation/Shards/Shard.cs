using System.Buffers;
using System.Runtime.InteropServices;
using System.Text.Json;
using RGtd.Json;
using RGtd.Storage;

namespace RGtd.Simulation;

/// <summary>A fixed share of an experiment's runs, as it is stored.</summary>
/// <param name="Index">Which share, from 1.</param>
/// <param name="Count">Of how many.</param>
/// <param name="Plan">The whole experiment.</param>
/// <param name="Kernel">The kernel that ran it.</param>
/// <param name="Records">Its runs, as [setting][run].</param>
internal sealed record Shard(int Index, int Count, Plan Plan, string Kernel, RunRecord[][] Records)
{
    public const int MostShards = 100_000;
    private static readonly SealedJson Format = new("rgtd-shard", 1, "shard");

    public static string FileName(int index, int count) => Invariant($"shard-{index}-of-{count}.json");

    public static (int First, int Runs) Share(int index, int count, int runs)
    {
        int first = (int)((index - 1L) * runs / count);
        return (first, (int)((long)index * runs / count) - first);
    }

    /// <summary>The first thing in which two plans differ, or null if they are of the same experiment.</summary>
    public static string? Difference(Plan a, Plan b) => Members(a).Zip(Members(b)).Where(pair => pair.First != pair.Second)
        .Select(pair => pair.First.Value.Length + pair.Second.Value.Length < 60 ? $"{pair.First.Name} ({pair.First.Value} against {pair.Second.Value})" : pair.First.Name)
        .OrderBy(difference => difference == "command").FirstOrDefault();

    public static Shard Load(string path) => Format.Read(path, json =>
    {
        Plan plan = Plan.Read(json.GetProperty("experiment"));
        int count = (int)Guard.InRange(json.GetProperty("shards").GetInt32(), 1, MostShards, "shards"), index = (int)Guard.InRange(json.GetProperty("shard").GetInt32(), 1, count, "shard");
        RunRecord[][] records = [.. json.GetProperty("records").EnumerateArray().Select(runs => runs.EnumerateArray().Select(ReadRecord).ToArray())];
        (int, int, int) lengths = (plan.FeatureCount, plan.Metrics.Length, plan.Metrics.Length * plan.CurveSteps().Length);
        return records.Length == plan.Settings.Length && records.All(runs => runs.Length == Share(index, count, plan.Runs).Runs
            && runs.All(run => run.Outcome != RunOutcome.Finished || (run.Weights.Length, run.Average.Length, run.Curve.Length) == lengths))
                ? new Shard(index, count, plan, json.GetProperty("kernel").GetString()!, records)
                : throw new ArgumentException("Its records do not fit its experiment.");
    });

    public void Save(string path) => Format.Write(path, json =>
    {
        json.WriteNumber("shard", Index);
        json.WriteNumber("shards", Count);
        json.WriteString("kernel", Kernel);
        json.Object("experiment", () => Plan.Write(json));
        json.List("records", Records, runs => json.List(null, runs, run => json.Object(null, () =>
        {
            json.WriteString("outcome", run.Outcome.ToName());
            json.WriteBase64String("theta", MemoryMarshal.AsBytes(run.Weights.AsSpan()));
            json.WriteBase64String("average", MemoryMarshal.AsBytes(run.Average.AsSpan()));
            json.WriteBase64String("curve", MemoryMarshal.AsBytes(run.Curve.AsSpan()));
        })));
    });

    private static RunRecord ReadRecord(JsonElement json)
    {
        double[] Numbers(string name) => MemoryMarshal.Cast<byte, double>(json.GetProperty(name).GetBytesFromBase64()).ToArray();
        return new(Enum.Parse<RunOutcome>(json.GetProperty("outcome").GetString()!, ignoreCase: true), Numbers("theta"), Numbers("average"), Numbers("curve"));
    }

    private static (string Name, string Value)[] Members(Plan plan)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer))
        {
            json.Object(null, () => plan.Write(json));
        }

        using JsonDocument document = JsonDocument.Parse(buffer.WrittenMemory);
        return [.. document.RootElement.EnumerateObject().Select(member => (member.Name, member.Value.GetRawText()))];
    }
}
