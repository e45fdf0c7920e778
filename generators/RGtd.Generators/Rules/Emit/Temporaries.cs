namespace RGtd.Generators.Rules;

/// <summary>The variables in which one method keeps its partial results. Each is used again once it is free.</summary>
/// <param name="prefix">What their names begin with.</param>
/// <param name="declare">Gets each name before its first use.</param>
internal sealed class Temporaries(string prefix, Action<string> declare)
{
    private readonly Stack<string> _free = [];
    private int _count;

    public string Take()
    {
        if (_free.Count > 0)
        {
            return _free.Pop();
        }

        string name = SourceWriter.Text($"{prefix}{_count++}");
        declare(name);
        return name;
    }

    public void Release(string name) => _free.Push(name);
}
