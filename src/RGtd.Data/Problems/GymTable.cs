namespace RGtd.Data;

/// <summary>
/// Gymnasium's env.P: for each state and action, a list of [probability, next state, reward, terminated].
/// </summary>
internal sealed class GymTable
{
    private const string Layout =
        "env.P has a list of [probability, next state, reward, terminated] for each state and action";

    private readonly LabelledEdges _list = new() { IsFromGymnasium = true };
    private readonly InputFile _file;
    private readonly int _listedStates;

    private GymTable(InputFile file, JsonElement table)
    {
        _file = file;
        foreach ((string state, _) in Members(table, "P"))
        {
            _list.States.Add(state);
        }

        _listedStates = _list.States.Count;
    }

    /// <summary>Whether transitions are in this form. A dense array has no object, and at most three levels.</summary>
    public static bool Recognizes(JsonElement transitions) => HasLevelsBelow(transitions, 3);

    public static LabelledEdges Read(InputFile file, JsonElement table)
    {
        var reader = new GymTable(file, table);
        foreach ((string state, JsonElement actions) in reader.Members(table, "P"))
        {
            foreach ((string action, JsonElement outcomes) in reader.Members(actions, $"P[{state}]"))
            {
                reader.ReadOutcomes(state, action, outcomes);
            }
        }

        return reader._list.Edges.Count > 0 ? reader._list : throw file.Error($"there is no transition. {Layout}.");
    }

    private static bool HasLevelsBelow(JsonElement element, int levels) => element.ValueKind switch
    {
        JsonValueKind.Object => true,
        JsonValueKind.Array => levels == 0 || element.EnumerateArray().Any(item => HasLevelsBelow(item, levels - 1)),
        _ => false,
    };

    /// <summary>A state as the key of its own entry spells it. Python's str writes a tuple as (0, 1).</summary>
    private static string Label(JsonElement state) => state.ValueKind == JsonValueKind.Array
        ? $"({string.Join(", ", state.EnumerateArray().Select(Label))})"
        : JsonInput.Label(state);

    private IEnumerable<(string, JsonElement)> Members(JsonElement level, string place) => level.ValueKind switch
    {
        JsonValueKind.Object => level.EnumerateObject().Select(member => (member.Name, member.Value)),
        JsonValueKind.Array => level.EnumerateArray().Select((item, index) => (Invariant($"{index}"), item)),
        _ => throw Misshapen(place, level),
    };

    private void ReadOutcomes(string state, string action, JsonElement outcomes)
    {
        string place = $"P[{state}][{action}]";
        if (outcomes.ValueKind != JsonValueKind.Array)
        {
            throw Misshapen(place, outcomes);
        }

        int from = _list.States.Add(state);
        int taken = _list.Actions.Add(action);
        foreach ((int index, JsonElement outcome) in outcomes.EnumerateArray().Index())
        {
            ReadOutcome(from, taken, outcome, Invariant($"{place}[{index}]"));
        }
    }

    private void ReadOutcome(int state, int action, JsonElement outcome, string place)
    {
        if (outcome.ValueKind != JsonValueKind.Array || outcome.GetArrayLength() is not (3 or 4))
        {
            throw Misshapen(place, outcome);
        }

        double probability = Finite(outcome[0], place, "probability");
        if (Probabilities.Fault(probability) is { } fault)
        {
            throw _file.Error($"{place}, probability: {fault}.");
        }

        double reward = Finite(outcome[2], place, "reward");
        double flag = outcome.GetArrayLength() == 4 ? Finite(outcome[3], place, "terminated") : 0;
        if (flag is not (0 or 1))
        {
            throw _file.Error($"{place}, terminated: it must be true or false.");
        }

        int next = NextState(outcome[1], place, state, isEnding: flag == 1);
        if (flag == 1)
        {
            _list.Endings.Add(_list.Edges.Count);
        }

        _list.Edges.Add(new(state, action, next, Probabilities.Clean(probability), reward));
    }

    private int NextState(JsonElement written, string place, int state, bool isEnding)
    {
        string label = Label(written);
        if (label.Length == 0)
        {
            // An ending is led to a terminal state in any case.
            return isEnding ? state : throw _file.Error($"{place}, next state: the value is missing.");
        }

        int next = _list.States.Add(label);
        if (next >= _listedStates && !isEnding)
        {
            throw _file.Error($"{place} goes on to the state {TextInput.Quote(label)}, which has no entry of its own.");
        }

        return next;
    }

    private double Finite(JsonElement value, string place, string role)
    {
        double number = JsonInput.Number(value);
        return double.IsFinite(number)
            ? number
            : throw _file.Error($"{place}, {role}: {JsonInput.Fault(value)}.");
    }

    private InvalidDataException Misshapen(string place, JsonElement found) =>
        _file.Error($"{place} is {TextInput.Quote(found.GetRawText())}, but {Layout}.");
}
