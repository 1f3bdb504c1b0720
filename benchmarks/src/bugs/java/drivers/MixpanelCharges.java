package drivers;

import com.mixpanel.mixpanelapi.MessageBuilder;

/** Two threads each build their own message, which holds the time. Nothing is sent. */
public final class MixpanelCharges {
    public static void main(String[] args) throws Exception {
        TwoThreads.together(round -> new MessageBuilder("project").trackCharge("user" + round, 9.5, null));
    }
}
