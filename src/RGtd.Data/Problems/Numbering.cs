namespace RGtd.Data;

/// <summary>The numbers from 0 that a problem's states or actions have, and what its files call them.</summary>
internal sealed class Numbering
{
    private readonly Dictionary<string, int>? _numbers;

    /// <summary>For things that the files call by their numbers.</summary>
    public Numbering(int count) => Count = count;

    public Numbering(string[] labels)
    {
        Count = labels.Length;
        Labels = labels;
        _numbers = labels.Index().ToDictionary(label => LabelSet.KeyOf(label.Item), label => label.Index);
    }

    public int Count { get; }

    /// <summary>The labels in order; null if the numbers are those of the files.</summary>
    public string[]? Labels { get; }

    public bool HasNames => Labels?.Any(label => double.IsNaN(Cell.NumberOf(label))) == true;

    /// <summary>The number of a label, or −1.</summary>
    public int Find(string label)
    {
        if (_numbers is not null)
        {
            return _numbers.GetValueOrDefault(LabelSet.KeyOf(label), -1);
        }

        double number = Cell.NumberOf(label);
        return number >= 0 && number < Count && double.IsInteger(number) ? (int)number : -1;
    }

    /// <summary>One of them as a message names it.</summary>
    public string Show(int number) => Labels is null ? Invariant($"{number}") : TextInput.Quote(Labels[number]);

    /// <summary>The first few of several, as a message names them.</summary>
    public string Show(IReadOnlyCollection<int> numbers)
    {
        const int Shown = 5;
        string rest = numbers.Count > Shown ? Invariant($" and {numbers.Count - Shown:N0} more") : "";
        return string.Join(", ", numbers.Order().Take(Shown).Select(Show)) + rest;
    }

    public string ShowAll() => Show([.. Enumerable.Range(0, Count)]);
}
