using RGtd.Storage;

namespace RGtd.Data;

/// <summary>Saves learners and loads them again, to the bit.</summary>
public static class ModelFile
{
    private static readonly ChecksummedJson Format = new("rgtd-model", 2, "saved model");

    /// <summary>Saves learners. If this fails or is interrupted, a file that was there stays whole.</summary>
    /// <exception cref="ArgumentException">There is no learner.</exception>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public static void Save(string path, params IReadOnlyList<LearnerState> learners) =>
        Save(path, learners, stateLabels: null);

    /// <summary>Loads the learners of a file, in the order in which they were saved.</summary>
    /// <exception cref="IOException">The file is missing or cannot be read.</exception>
    /// <exception cref="InvalidDataException">The file is damaged, from a newer release, or no saved model.</exception>
    public static ImmutableArray<LearnerState> Load(string path) => LoadWithLabels(path).Learners;

    internal static void Save(string path, IReadOnlyList<LearnerState> learners, IReadOnlyList<string>? stateLabels)
    {
        Guard.InRange(learners?.Count ?? 0, 1, int.MaxValue, "The number of learners");
        Format.Write(path, ModelJson.Of(learners!, stateLabels));
    }

    internal static SavedModel LoadWithLabels(string path) => Format.Read(path, ModelJson.Read);
}

/// <summary>The learners of a file, and the labels of their states if those were renumbered.</summary>
internal sealed record SavedModel(ImmutableArray<LearnerState> Learners, string[]? StateLabels);
