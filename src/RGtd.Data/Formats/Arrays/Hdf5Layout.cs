using PureHDF;

namespace RGtd.Data;

/// <summary>Finds the arrays of an HDF5 file as D4RL, d3rlpy, Minari or Tianshou lays them out.</summary>
internal sealed partial class Hdf5Layout(InputFile file, Hdf5Archive archive, TableReader reader)
{
    public Table Read()
    {
        bool HasMember(string name) => archive.Members.Any(member => member.Name == name);
        if (HasMember("num_episodes") && HasMember("rewards_0"))
        {
            return Table.Concat(file.Name, NumberedEpisodes(), reader.Memory);
        }

        bool hasOwnRewards = archive.Members.Any(member => ColumnNames.Is(member.Name, Role.Reward));
        IH5Group[] episodes = [.. archive.Members.OfType<IH5Group>().Where(group => EpisodeName().IsMatch(group.Name))];
        if (episodes.Length > 0 && !hasOwnRewards)
        {
            IEnumerable<IH5Group> inOrder = episodes.OrderBy(group => Number(EpisodeName().Match(group.Name)));
            return Table.Concat(file.Name, inOrder.Select(EpisodeGroup), reader.Memory);
        }

        // Tianshou's save_hdf5 keeps the steps under _meta, and D4RL keeps the weights of the policy under metadata.
        IH5Object? steps = hasOwnRewards ? null : archive.Members.FirstOrDefault(member => member.Name == "_meta");
        IEnumerable<IH5Object> others = archive.Members.Where(member => member.Name != "metadata");
        return TableOf(steps is IH5Group group ? archive.ArraysWithin(group) : archive.Arrays(others));
    }

    private static long Number(Match name) => long.Parse(name.Groups["episode"].Value, CultureInfo.InvariantCulture);

    [GeneratedRegex("^(episode|ep|trajectory|traj|demo)_?(?<episode>[0-9]{1,18})$")]
    private static partial Regex EpisodeName();

    [GeneratedRegex("^(?<column>[a-z_]+)_(?<episode>[0-9]{1,18})(_(?<member>[0-9]+))?$")]
    private static partial Regex NumberedName();

    private Table TableOf(List<StoredArray> arrays) => new ArrayLog(file, arrays, reader).Read();

    /// <summary>Minari has a group for each episode.</summary>
    private (string, Table) EpisodeGroup(IH5Group group, int index)
    {
        Table table = TableOf(archive.ArraysWithin(group));
        if (table.Environment is not null)
        {
            throw file.Error($"{group.Name} has several rewards for each step.");
        }

        bool hasInfos = table.Columns.Any(column => column.Name.StartsWith("next_infos.", StringComparison.Ordinal));
        return (group.Name, table.With("episode", Invariant($"{index}")) with
        {
            Notes = ["a group for each episode, as Minari has it", .. table.Notes],
            Library = hasInfos ? "minari" : null,
        });
    }

    /// <summary>d3rlpy 2 puts the number of the episode after the name of each array.</summary>
    private IEnumerable<(string, Table)> NumberedEpisodes() => archive.Members
        .Where(member => NumberedName().IsMatch(member.Name))
        .GroupBy(member => Number(NumberedName().Match(member.Name)))
        .OrderBy(episode => episode.Key)
        .Select(episode => NumberedEpisode(episode.Key, archive.Arrays(episode)));

    private (string, Table) NumberedEpisode(long episode, List<StoredArray> numbered)
    {
        List<StoredArray> arrays = numbered.ConvertAll(array => array with
        {
            Name = NumberedName().Replace(array.Name, "${column}.${member}").TrimEnd('.'),
        });
        string name = Invariant($"episode {episode}");
        StoredArray ending = arrays.Find(array => array.Name == "terminated" && array.IsSingleValue)
            ?? throw file.Error(Invariant($"{name} has no single flag terminated_{episode}, as d3rlpy writes it."));
        arrays.Remove(ending);
        bool terminates = ending.ReadSingleValue() != 0;

        Table table = TableOf(arrays)
            .With("episode", Invariant($"{episode}"))
            .With("terminated", "0", lastCell: terminates ? "1" : "0")
            .With("truncated", "0", lastCell: terminates ? "0" : "1");
        const string Note = "arrays numbered by episode, as d3rlpy has it; terminated applies to the last row";
        return (name, table with { Notes = [Note, .. table.Notes] });
    }
}
