package com.example.shop.customers;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.springframework.stereotype.Component;
import org.springframework.web.servlet.HandlerInterceptor;

/** Bug: this bean is a singleton, so one request can overwrite the customer of another. */
@Component
public class CurrentCustomer implements HandlerInterceptor {
    private String name;

    @Override
    public boolean preHandle(HttpServletRequest request, HttpServletResponse response, Object handler) {
        name = request.getParameter("customer"); // race: request-state-in-singleton
        return true;
    }

    public String name() {
        return name; // race: request-state-in-singleton
    }
}
