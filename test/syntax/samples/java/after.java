package bank;

import java.util.ArrayList;
import java.util.List;

/** One customer's money. */
public class Account {
    private static final int[] FEES = {0, 2, 5};
    private final List<Long> entries = new ArrayList<>();

    enum Kind {
        CURRENT,
        SAVINGS,
    }

    public long balance() {
        return entries.stream()
            .mapToLong(entry -> entry)
            .sum();
    }

    public void withdraw(long amount, Kind kind) {
        if (amount >= balance()) {
            throw new IllegalStateException("Not enough for " + amount);
        }
        entries.add(-amount);
        switch (kind) {
            case SAVINGS:
                entries.add((long) -FEES[1]);
                break;
            default:
                break;
        }
    }

    @Override
    public String toString() {
        return "Account: " + balance();
    }
}
