using System.Text.Json;
using RGtd.Json;
using RGtd.Storage;

namespace RGtd.Data;

/// <summary>Saves learners and loads them again, to the bit.</summary>
public static class ModelFile
{
    private static readonly SealedJson Format = new("rgtd-model", 1, "saved model");
    private static readonly string[] VectorNames = ["theta", "h", "w"];

    /// <summary>Saves one or more learners. If this fails or is interrupted, a file that was there stays whole.</summary>
    /// <exception cref="ArgumentException">There is no learner.</exception>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public static void Save(string path, params IReadOnlyList<LearnerState> learners)
    {
        Guard.InRange(learners?.Count ?? 0, 1, int.MaxValue, "The number of learners");
        Format.Write(path, json => json.Objects("learners", learners!, state =>
        {
            json.Setting(state.Setting);
            json.WriteNumber("featureCount", state.FeatureCount);
            json.WriteNumber("gamma", state.Discount);
            json.WriteNumber("updates", state.Updates);
            json.WriteBoolean("diverged", state.Diverged);
            json.WriteNumber("thetaScale", state.Scales.Weights);
            json.WriteNumber("hScale", state.Scales.Auxiliary);
            foreach ((string name, double[] vector) in VectorNames.Zip(state.Stored))
            {
                json.Numbers(name, vector);
            }
        }));
    }

    /// <summary>Loads the learners of a file, in the order in which they were saved.</summary>
    /// <exception cref="IOException">The file is missing or cannot be read.</exception>
    /// <exception cref="InvalidDataException">The file is damaged, from a newer release, or no saved model.</exception>
    public static ImmutableArray<LearnerState> Load(string path) => Format.Read<ImmutableArray<LearnerState>>(path, content =>
        content.GetProperty("learners") is var learners && learners.GetArrayLength() > 0
            ? [.. learners.EnumerateArray().Select(Read)]
            : throw new ArgumentException("It holds no learner."));

    private static LearnerState Read(JsonElement json)
    {
        Setting setting = SealedJson.ReadSetting(json);
        int count = Guard.FeatureCount(json.GetProperty("featureCount").GetInt32(), Guard.MaxSparseFeatures);
        double[][] stored = [.. VectorNames.Take(json.GetProperty("diverged").GetBoolean() ? 0 : setting.Algorithm.Rule.VectorCount).Select(name => SealedJson.ReadNumbers(json.GetProperty(name)))];
        Array.ForEach(stored, vector => Guard.Features(vector, count, "A weight vector"));
        (double Weights, double Auxiliary) scales = (json.GetProperty("thetaScale").GetDouble(), json.GetProperty("hScale").GetDouble());
        Guard.Positive(Math.Abs(scales.Weights * scales.Auxiliary), "The product of the scales");
        long updates = Guard.InRange(json.GetProperty("updates").GetInt64(), 0, long.MaxValue / 2, "The number of updates");
        return new(setting, count, Guard.Discount(json.GetProperty("gamma").GetDouble()), updates, stored, scales);
    }
}
