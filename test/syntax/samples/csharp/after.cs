using System.Linq;
using Xunit;

namespace Library;

public record Loan(string Title, int Days);

public class Desk
{
    private const int MostDays = 28;
    private readonly List<Loan> loans = new();

    public int Count
    {
        get { return loans.Count; }
    }

    /// <summary>Lends a book.</summary>
    public string Lend(string title, int days)
    {
        if (days > MostDays)
            throw new ArgumentException(@"Too  long", nameof(days));
        loans.Add(new Loan(title, days));
        return $"{title} is due in {days,2} days";
    }

    public string[] Late(int today) =>
        loans
            .Where(loan => loan.Days < today)
            .Select(loan => loan.Title)
            .ToArray();

#if DEBUG
    public void Clear() => loans.Clear();
#endif
}

public class DeskTests
{
    [Fact]
    public void CountsLoans()
    {
        var desk = new Desk();
        desk.Lend("Emma", 7);
        Assert.NotEqual(0, desk.Count);
    }
}
