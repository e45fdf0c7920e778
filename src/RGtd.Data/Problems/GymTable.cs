namespace RGtd.Data;

/// <summary>
/// Gymnasium's env.P: for each state and action, a list of [probability, next state, reward, terminated].
/// </summary>
internal sealed class GymTable(InputFile file)
{
    private const string Layout =
        "env.P has a list of [probability, next state, reward, terminated] for each state and action";

    /// <summary>Whether transitions are in this form. A dense array has no object, and at most three levels.</summary>
    public static bool Recognizes(JsonElement transitions, int levels = 3) => transitions.ValueKind switch
    {
        JsonValueKind.Object => true,
        JsonValueKind.Array => levels == 0 || transitions.EnumerateArray().Any(item => Recognizes(item, levels - 1)),
        _ => false,
    };

    public EdgeTable Read(JsonElement table)
    {
        Member[] states = [.. MembersOf(new(null, "P", table))];
        Member[] actions = [.. states.SelectMany(MembersOf)];
        Member[] edges = [.. actions.SelectMany(MembersOf)];
        if (Array.Find(edges, each => each.Length is not (3 or 4)) is { } misshapen)
        {
            throw Misshapen(misshapen);
        }

        var origin = new Origin(file.Name, row => edges[row].Place);
        Series Column(string name, Member[] rows, Func<Member, string> cellOf) =>
            Series.Of(name, origin, rows.Select(cellOf));
        Series Item(string name, int item) =>
            Column(name, edges, edge => item < edge.Length ? JsonInput.Label(edge.Value[item]) : "false");
        Series from = Column("state", edges, edge => edge.Parent!.Parent!.Key);
        Series to = Column("next state", edges, edge => Label(edge.Value[1]));
        Series flags = Item("terminated", 3);
        CellChecks.Check(flags, flags.Rows, flag => flag is 0 or 1, "true or false");

        string[] listed = Column("state", states, state => state.Key).Labels;
        HashSet<string> known = [.. listed.Select(Numbering.KeyOf)];
        RowSet goingOn = to.Rows - flags.Ones;
        bool IsUnlisted(int row) => !known.Contains(Numbering.KeyOf(to.Text(row)));
        if (to.PresentIn(goingOn).FirstOfEachLabel(goingOn).Find(IsUnlisted) is { } stray)
        {
            throw to.Error(stray, $"it goes on to the state {TextInput.Quote(to.Text(stray))}, which has no entry");
        }

        // An ending needs no next state, since it is led to a terminal one in any case.
        Series action = Column("action", edges, edge => edge.Parent!.Key);
        return edges.Length == 0
            ? throw file.Error($"there is no transition. {Layout}.")
            : new(from, action, to.With(to.Blanks, from), Item("probability", 0), Item("reward", 2))
            {
                Endings = flags.Ones,
                Listed = (listed, Column("action", actions, each => each.Key).Labels),
            };
    }

    /// <summary>A state as the key of its own entry spells it. Python's str writes a tuple as (0, 1).</summary>
    private static string Label(JsonElement state) => state.ValueKind == JsonValueKind.Array
        ? $"({string.Join(", ", state.EnumerateArray().Select(Label))})"
        : JsonInput.Label(state);

    private IEnumerable<Member> MembersOf(Member level) => level.Value.ValueKind switch
    {
        JsonValueKind.Object => level.Value.EnumerateObject().Select(each => new Member(level, each.Name, each.Value)),
        JsonValueKind.Array => level.Value.EnumerateArray().Select((each, i) => new Member(level, $"{i}", each)),
        _ => throw Misshapen(level),
    };

    private InvalidDataException Misshapen(Member member) =>
        file.Error($"{member.Place} is {TextInput.Quote(member.Value.GetRawText())}, but {Layout}.");

    private sealed record Member(Member? Parent, string Key, JsonElement Value)
    {
        public string Place => Parent is null ? Key : $"{Parent.Place}[{Key}]";

        public int Length => JsonInput.Length(Value);
    }
}
